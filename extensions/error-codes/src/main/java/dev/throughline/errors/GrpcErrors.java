package dev.throughline.errors;

import dev.throughline.Trace;
import dev.throughline.TraceContext;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries error codes through gRPC, in the trailer {@code x-error-code}. */
public final class GrpcErrors {
  private static final Logger log = LoggerFactory.getLogger("dev.throughline.errors");
  private static final Metadata.Key<String> CODE =
      Metadata.Key.of("x-error-code", Metadata.ASCII_STRING_MARSHALLER);
  private static final int MAX_DESCRIPTION = 512;

  private GrpcErrors() {}

  /**
   * Returns an interceptor that answers a handler's exception, thrown or given to {@code onError},
   * with its status and code. A status that the handler chose itself is left alone. Add it before
   * Throughline's interceptor, so that it runs inside that one.
   */
  public static ServerInterceptor interceptor() {
    return new ServerInterceptor() {
      @Override
      public <Q, R> ServerCall.Listener<Q> interceptCall(
          ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        CodedCall<Q, R> coded = new CodedCall<>(call);
        try {
          return new CodedListener<>(next.startCall(coded, headers), coded);
        } catch (RuntimeException e) {
          coded.fail(e);
          return new ServerCall.Listener<>() {};
        }
      }
    };
  }

  /** Returns the code in the trailers of a failed call, or null. */
  public static @Nullable ErrorCode codeOf(Throwable failure) {
    Metadata trailers = Status.trailersFromThrowable(failure);
    String code = trailers == null ? null : trailers.get(CODE);
    return code != null && ErrorCode.isValid(code) ? ErrorCode.parse(code) : null;
  }

  /** Returns the status that stands for a code. */
  public static Status statusOf(ErrorCode code) {
    return switch (code.httpStatus()) {
      case 200 -> Status.OK;
      case 400 -> Status.INVALID_ARGUMENT;
      case 401 -> Status.UNAUTHENTICATED;
      case 403 -> Status.PERMISSION_DENIED;
      case 404 -> Status.NOT_FOUND;
      case 409 -> Status.ALREADY_EXISTS;
      case 422 -> Status.FAILED_PRECONDITION;
      default -> Status.INTERNAL;
    };
  }

  private static final class CodedCall<Q, R> extends SimpleForwardingServerCall<Q, R> {
    private final TraceContext context = Trace.current();
    private final AtomicBoolean closed = new AtomicBoolean();

    CodedCall(ServerCall<Q, R> call) {
      super(call);
    }

    @Override
    public void close(Status status, Metadata trailers) {
      Throwable cause = status.getCause();
      // That is what onError makes of an exception. Anything more was somebody's choice.
      if (cause != null
          && status.getCode() == Status.Code.UNKNOWN
          && status.getDescription() == null) {
        fail(cause, trailers);
      } else if (closed.compareAndSet(false, true)) {
        super.close(status, trailers);
      }
    }

    void fail(Throwable thrown) {
      fail(thrown, new Metadata());
    }

    private void fail(Throwable thrown, Metadata given) {
      CodedException failure = CodedException.from(thrown);
      context.run(() -> failure.logOnce(log));
      Metadata trailers = new Metadata();
      trailers.merge(given);
      trailers.put(CODE, failure.code().toString());
      String text =
          failure.code().isClientError() ? String.valueOf(failure.getMessage()) : "Internal error";
      if (closed.compareAndSet(false, true)) {
        super.close(
            statusOf(failure.code())
                .withDescription(text.substring(0, Math.min(text.length(), MAX_DESCRIPTION))),
            trailers);
      }
    }
  }

  /** After a failure, the handler hears only of the call's end, as it would from gRPC itself. */
  private static final class CodedListener<Q> extends SimpleForwardingServerCallListener<Q> {
    private final CodedCall<Q, ?> call;
    private boolean failed;

    CodedListener(ServerCall.Listener<Q> listener, CodedCall<Q, ?> call) {
      super(listener);
      this.call = call;
    }

    @Override
    public void onMessage(Q message) {
      guarded(() -> super.onMessage(message));
    }

    @Override
    public void onHalfClose() {
      guarded(super::onHalfClose);
    }

    @Override
    public void onReady() {
      guarded(super::onReady);
    }

    private void guarded(Runnable callback) {
      try {
        if (!failed) {
          callback.run();
        }
      } catch (RuntimeException e) {
        failed = true;
        call.fail(e);
      }
    }
  }
}
