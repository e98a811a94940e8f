package dev.throughline.grpc;

import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceKey;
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
  private static final TraceKey<Reading> READING = TraceKey.named("gRPC headers");

  /** The headers that began a context, by which a second interceptor knows the same call. */
  private record Reading(Metadata headers, TraceConfig config) {}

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
  @SuppressWarnings("ReferenceEquality")
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    Reading outer = Trace.get(READING);
    boolean readBefore = outer != null && outer.headers() == headers;
    if (outer != null && readBefore && outer.config() == propagator.config()) {
      return next.startCall(call, headers);
    }
    Hop hop = propagator.receive(headers, call.getMethodDescriptor().getFullMethodName());
    if (readBefore) {
      // The outer interceptor has the last word in the echo, which must be the handler's id.
      Trace.setId(hop.context().call(Trace::requireId));
    }
    if (hop.isHeard()) {
      CallDetails.describe(hop, call, headers);
      hop.start();
    }
    EchoingServerCall<Q, R> echoing = new EchoingServerCall<>(call, hop, propagator);
    try (Scope scope = hop.context().open()) {
      Trace.put(READING, new Reading(headers, propagator.config()));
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
