package dev.throughline.grpc;

import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.TraceConfig;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;

/**
 * Gives every call of a server its caller's id, or a new one, in the handler and in every callback,
 * and echoes it in the headers and trailers. Thread-safe.
 *
 * <p>Register it last on the {@code ServerBuilder}, which makes it run first, so that other
 * interceptors see the id too.
 */
public final class TraceServerInterceptor implements ServerInterceptor {
  private final Propagator<Metadata> propagator;

  /** Uses the {@linkplain TraceConfig#defaults default settings}. */
  public TraceServerInterceptor() {
    propagator = MetadataCarrier.propagator();
  }

  /** Uses the given settings. */
  public TraceServerInterceptor(TraceConfig config) {
    propagator = MetadataCarrier.propagator(config);
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    Hop hop = propagator.receive(headers, call.getMethodDescriptor().getFullMethodName());
    if (hop.isHeard()) {
      CallDetails.describe(hop, call, headers);
      hop.start();
    }
    EchoingServerCall<Q, R> echoing = new EchoingServerCall<>(call, hop, propagator);
    try (Scope scope = hop.context().open()) {
      try {
        return new ContextServerListener<>(
            next.startCall(echoing, headers), echoing, hop.context());
      } catch (Throwable e) {
        echoing.startThrew(e);
        throw e;
      }
    }
  }
}
