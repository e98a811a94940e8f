package dev.throughline.grpc;

import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import dev.throughline.grpc.internal.foreign.GrpcNames;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;

/**
 * Sends the id with every call of a channel, and runs the call's credentials and callbacks in the
 * context that created the call. Thread-safe; one can serve many channels.
 */
public final class TraceClientInterceptor implements ClientInterceptor {
  private final Propagator<Metadata> propagator;

  /** Uses the {@linkplain TraceConfig#defaults default settings}. */
  public TraceClientInterceptor() {
    propagator = MetadataCarrier.propagator();
  }

  /** Uses the given settings. */
  public TraceClientInterceptor(TraceConfig config) {
    propagator = MetadataCarrier.propagator(config);
  }

  @Override
  public <Q, R> ClientCall<Q, R> interceptCall(
      MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
    TraceContext context = Trace.current();
    CallOptions traced =
        GrpcNames.CREDENTIALS.works() ? ContextCredentials.addTo(options, context) : options;
    return new ContextClientCall<>(next.newCall(method, traced), context, propagator);
  }
}
