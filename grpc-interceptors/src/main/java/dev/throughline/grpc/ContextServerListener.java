package dev.throughline.grpc;

import static java.util.Objects.requireNonNull;

import dev.throughline.TraceContext;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.ServerCall;

/** Puts the call's context around each callback, since a thread serves other calls in between. */
final class ContextServerListener<Q> extends SimpleForwardingServerCallListener<Q> {
  private final EchoingServerCall<Q, ?> call;
  private final TraceContext context;

  ContextServerListener(
      ServerCall.Listener<Q> listener, EchoingServerCall<Q, ?> call, TraceContext context) {
    super(requireNonNull(listener, "startCall() returned a null listener"));
    this.call = call;
    this.context = context;
  }

  @Override
  public void onMessage(Q message) {
    duringCall(() -> super.onMessage(message));
  }

  @Override
  public void onHalfClose() {
    duringCall(super::onHalfClose);
  }

  @Override
  public void onReady() {
    duringCall(super::onReady);
  }

  // New in gRPC 1.85; older versions never call it.
  @Override
  public void onEvent(Object event) {
    duringCall(() -> super.onEvent(event));
  }

  @Override
  public void onCancel() {
    afterCall(super::onCancel, true);
  }

  @Override
  public void onComplete() {
    afterCall(super::onComplete, false);
  }

  private void duringCall(Runnable callback) {
    try {
      context.run(callback);
    } catch (Throwable e) {
      call.callbackThrew(e);
      throw e;
    }
  }

  private void afterCall(Runnable callback, boolean cancelled) {
    try {
      context.run(callback);
    } catch (Throwable e) {
      call.log(e);
      throw e;
    } finally {
      call.ended(cancelled);
    }
  }
}
