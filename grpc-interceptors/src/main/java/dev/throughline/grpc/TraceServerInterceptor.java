package dev.throughline.grpc;

import static java.util.Objects.requireNonNullElse;

import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import dev.throughline.TraceKey;
import dev.throughline.grpc.internal.handover.Handover;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.diagnostics.Traffic;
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
  /** The headers that began a context, by which a second interceptor knows the same call. */
  private static final TraceKey<Metadata> READ_FROM = TraceKey.named("gRPC headers");

  /** The settings that they were read with, unless those were the defaults. */
  private static final TraceKey<TraceConfig> READ_WITH = TraceKey.named("gRPC settings");

  private final Propagator<Metadata> defaults = MetadataCarrier.propagator();
  private final Propagator<Metadata> propagator;

  /** Uses the {@linkplain TraceConfig#defaults default settings}. */
  public TraceServerInterceptor() {
    propagator = defaults;
    Adapters.inUse(MetadataCarrier.TRANSPORT, "TraceServerInterceptor");
  }

  /** Uses the given settings. */
  public TraceServerInterceptor(TraceConfig config) {
    propagator = MetadataCarrier.propagator(config);
    Adapters.inUse(MetadataCarrier.TRANSPORT, "TraceServerInterceptor");
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    boolean readBefore = Trace.get(READ_FROM) == headers;
    if (readBefore
        && requireNonNullElse(Trace.get(READ_WITH), defaults.config()) == propagator.config()) {
      TraceContext context = Trace.current();
      return context.call(() -> next.startCall(new ContextServerCall<>(call, context), headers));
    }
    String method = call.getMethodDescriptor().getFullMethodName();
    TraceContext servlet = Handover.take(headers);
    Hop hop =
        readBefore || servlet != null
            ? Traffic.uncounted(() -> propagator.receive(headers, method))
            : propagator.receive(headers, method);
    if (servlet != null) {
      hop.context().run(() -> continueFrom(servlet));
    }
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
      Trace.put(READ_FROM, headers);
      if (propagator.config() != defaults.config()) {
        Trace.put(READ_WITH, propagator.config());
      }
      try {
        return new ContextServerListener<>(
            next.startCall(echoing, headers), echoing, hop.context());
      } catch (Throwable e) {
        echoing.startThrew(e);
        throw e;
      }
    }
  }

  private static void continueFrom(TraceContext earlier) {
    Trace.setId(earlier.call(Trace::requireId));
    earlier.fields().forEach(Trace::put);
  }
}
