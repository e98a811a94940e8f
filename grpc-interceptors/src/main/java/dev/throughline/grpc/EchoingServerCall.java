package dev.throughline.grpc;

import dev.throughline.Hop;
import dev.throughline.Propagator;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An inbound call, which echoes the id and knows how it ended. The application may call it from any
 * thread, so the echo never comes from the thread's context.
 */
final class EchoingServerCall<Q, R> extends ContextServerCall<Q, R> {
  private static final Logger log = LoggerFactory.getLogger(TraceServerInterceptor.class);

  /** What gRPC answers when a listener throws. */
  private static final Status APPLICATION_ERROR =
      Status.UNKNOWN.withDescription("Application error processing RPC");

  private final Hop hop;
  private final Propagator<Metadata> propagator;
  private final @Nullable Ending ending;
  private volatile boolean closed;

  // gRPC ignores what the application sends after it has failed a call itself. Once we have closed
  // the call in its place, it would throw instead, so we do the ignoring.
  private volatile boolean closedByUs;

  EchoingServerCall(ServerCall<Q, R> call, Hop hop, Propagator<Metadata> propagator) {
    super(call, hop.context());
    this.hop = hop;
    this.ending = hop.isHeard() ? new Ending(call) : null;
    this.propagator = propagator;
  }

  // Never sent early for the echo's sake: headers switch off the client's retries.
  @Override
  public void sendHeaders(Metadata headers) {
    if (!closedByUs) {
      super.sendHeaders(withEcho(headers));
    }
  }

  @Override
  public void sendMessage(R message) {
    if (!closedByUs) {
      if (ending != null) {
        ending.replying();
      }
      super.sendMessage(message);
    }
  }

  @Override
  public void close(Status status, Metadata trailers) {
    if (closedByUs) {
      return;
    }
    closing(status);
    super.close(status, withEcho(trailers));
  }

  /** gRPC will send no further callback, so the hop ends here. */
  void startThrew(Throwable failure) {
    fail(Status.fromThrowable(failure), failure);
    ended(false);
  }

  void callbackThrew(Throwable failure) {
    fail(APPLICATION_ERROR.withCause(failure), failure);
  }

  /** gRPC logs the exception too, but after our scope has closed, and so without the id. */
  void log(Throwable failure) {
    String method = getMethodDescriptor().getFullMethodName();
    // The handler may have left a scope of another id open.
    hop.context().run(() -> log.error("The handler of {} threw", method, failure));
  }

  void ended(boolean cancelled) {
    if (ending != null) {
      ending.report(hop, cancelled);
    }
  }

  /**
   * gRPC is about to fail the call with this status and no trailers. If nothing stands between it
   * and us that might answer otherwise, we send the same status first, with the id.
   */
  private void fail(Status status, Throwable failure) {
    log(failure);
    if (ending != null) {
      ending.threw(failure);
    }
    if (closed || !propagator.config().echo() || !Outermost.isCallerOf(delegate())) {
      return;
    }
    closedByUs = true;
    closing(status);
    try {
      super.close(status, withEcho(new Metadata()));
    } catch (IllegalStateException closedMeanwhile) {
      log.debug("Another thread had already closed the call", closedMeanwhile);
    }
  }

  private void closing(Status status) {
    closed = true;
    if (ending != null) {
      ending.closing(status);
    }
  }

  private Metadata withEcho(Metadata metadata) {
    if (!propagator.config().echo()) {
      return metadata;
    }
    Metadata copy = MetadataCarrier.copyOf(metadata);
    propagator.echo(hop.context(), copy);
    return copy;
  }
}
