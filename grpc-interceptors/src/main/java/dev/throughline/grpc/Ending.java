package dev.throughline.grpc;

import dev.throughline.Hop;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.ServerCall;
import io.grpc.Status;
import org.jspecify.annotations.Nullable;

/**
 * Works out a call's outcome from whichever came first: the caller giving up, or the server's
 * answer or fault. gRPC itself reports a call that the server broke as a cancellation.
 */
final class Ending {
  private final ServerCall<?, ?> call;
  private final Context context = Context.current();

  private @Nullable Status answer;
  private @Nullable Throwable thrown;
  private boolean callerLeftFirst;
  private boolean replied;
  private boolean brokeOneReplyRule;

  /** Must be made in the call's gRPC context. */
  Ending(ServerCall<?, ?> call) {
    this.call = call;
  }

  synchronized void replying() {
    if (replied && takesOneReply() && !callerHasLeft()) {
      brokeOneReplyRule = true;
    }
    replied = true;
  }

  synchronized void closing(Status status) {
    if (answer == null) {
      noteWhoWasFirst();
      answer = status;
      brokeOneReplyRule |= status.isOk() && !replied && takesOneReply() && !callerLeftFirst;
    }
  }

  synchronized void threw(Throwable failure) {
    noteWhoWasFirst();
    thrown = failure;
  }

  void report(Hop hop, boolean cancelled) {
    End end = end(cancelled);
    hop.end(end.outcome(), end.code() == null ? null : end.code().name(), end.error());
  }

  private record End(Hop.Outcome outcome, Status.@Nullable Code code, @Nullable Throwable error) {}

  private synchronized End end(boolean cancelled) {
    Throwable unsent = cancelled ? failureToSend() : null;
    // An interceptor outside ours may have mended the number of replies; then gRPC did not cancel.
    if (unsent != null || (cancelled && brokeOneReplyRule)) {
      return new End(Hop.Outcome.FAILED, Status.Code.INTERNAL, unsent != null ? unsent : thrown);
    }
    Status.Code code = answer == null ? null : answer.getCode();
    if (!callerLeftFirst && (thrown != null || (answer != null && !answer.isOk()))) {
      return new End(
          Hop.Outcome.FAILED, code, thrown != null || answer == null ? thrown : answer.getCause());
    }
    if (cancelled || callerLeftFirst) {
      return new End(Hop.Outcome.CANCELLED, Status.Code.CANCELLED, thrown);
    }
    // With no answer, gRPC or an interceptor outside ours closed the call.
    return new End(code == null ? Hop.Outcome.UNKNOWN : Hop.Outcome.OK, code, null);
  }

  private void noteWhoWasFirst() {
    if (answer == null && thrown == null) {
      callerLeftFirst = callerHasLeft();
    }
  }

  /** A handler can learn it from the context, or from the clock, before the call shows it. */
  private boolean callerHasLeft() {
    Deadline deadline = context.getDeadline();
    return call.isCancelled()
        || context.cancellationCause() != null
        || (deadline != null && deadline.isExpired());
  }

  private boolean takesOneReply() {
    return call.getMethodDescriptor().getType().serverSendsOneMessage();
  }

  /**
   * gRPC swallows what a reply's marshaller throws, and cancels the context with it. Such a cause
   * was thrown below our own {@code sendMessage}, as no cause from the network is.
   */
  private @Nullable Throwable failureToSend() {
    Throwable cause = context.cancellationCause();
    if (cause != null && replied) {
      for (StackTraceElement frame : cause.getStackTrace()) {
        if (frame.getClassName().equals(ContextServerCall.class.getName())
            && frame.getMethodName().equals("sendMessage")) {
          // An in-process caller may cancel from within the delivery of a reply.
          return Status.fromThrowable(cause).getCode() == Status.Code.CANCELLED ? null : cause;
        }
      }
    }
    return null;
  }
}
