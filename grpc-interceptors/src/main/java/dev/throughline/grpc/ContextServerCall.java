package dev.throughline.grpc;

import dev.throughline.TraceContext;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;

/** An inbound call whose answers reach the interceptors outside it under the call's own id. */
class ContextServerCall<Q, R> extends SimpleForwardingServerCall<Q, R> {
  private final TraceContext context;

  ContextServerCall(ServerCall<Q, R> call, TraceContext context) {
    super(call);
    this.context = context;
  }

  @Override
  public void sendHeaders(Metadata headers) {
    Sending.in(context, () -> super.sendHeaders(headers));
  }

  @Override
  public void sendMessage(R message) {
    Sending.in(context, () -> super.sendMessage(message));
  }

  @Override
  public void close(Status status, Metadata trailers) {
    Sending.in(context, () -> super.close(status, trailers));
  }
}
