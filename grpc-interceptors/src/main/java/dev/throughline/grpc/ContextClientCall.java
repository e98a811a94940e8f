package dev.throughline.grpc;

import static java.util.Objects.requireNonNull;

import dev.throughline.Propagator;
import dev.throughline.TraceContext;
import dev.throughline.internal.diagnostics.Traffic;
import io.grpc.ClientCall;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.ForwardingClientCallListener.SimpleForwardingClientCallListener;
import io.grpc.Metadata;
import io.grpc.Status;
import org.jspecify.annotations.Nullable;

/** An outgoing call, with the context that created it. */
final class ContextClientCall<Q, R> extends SimpleForwardingClientCall<Q, R> {
  private final TraceContext context;
  private final @Nullable Propagator<Metadata> propagator;
  private final boolean counts;

  /** Without a propagator, the headers are left as they are. */
  ContextClientCall(
      ClientCall<Q, R> call,
      TraceContext context,
      @Nullable Propagator<Metadata> propagator,
      boolean counts) {
    super(call);
    this.context = context;
    this.propagator = propagator;
    this.counts = counts;
  }

  @Override
  public void start(Listener<R> listener, Metadata headers) {
    // Our wrapper would hide a null from gRPC's own check.
    requireNonNull(listener, "observer");
    context.run(
        () ->
            super.start(
                new ContextListener<>(listener, context),
                propagator == null ? headers : stamp(headers, propagator)));
  }

  private Metadata stamp(Metadata headers, Propagator<Metadata> writer) {
    Metadata sent = MetadataCarrier.copyOf(headers);
    if (counts) {
      writer.inject(context, sent);
    } else {
      Traffic.runUncounted(() -> writer.inject(context, sent));
    }
    return sent;
  }

  @Override
  public void sendMessage(Q message) {
    Sending.in(context, () -> super.sendMessage(message));
  }

  @Override
  public void halfClose() {
    Sending.in(context, super::halfClose);
  }

  @Override
  public void cancel(@Nullable String message, @Nullable Throwable cause) {
    Sending.in(context, () -> super.cancel(message, cause));
  }

  private static final class ContextListener<R> extends SimpleForwardingClientCallListener<R> {
    private final TraceContext context;

    ContextListener(Listener<R> listener, TraceContext context) {
      super(listener);
      this.context = context;
    }

    @Override
    public void onHeaders(Metadata headers) {
      context.run(() -> super.onHeaders(headers));
    }

    @Override
    public void onMessage(R message) {
      context.run(() -> super.onMessage(message));
    }

    @Override
    public void onReady() {
      context.run(() -> super.onReady());
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      context.run(() -> super.onClose(status, trailers));
    }
  }
}
