package dev.throughline.grpc;

import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import dev.throughline.grpc.internal.foreign.GrpcNames;
import dev.throughline.internal.diagnostics.Adapters;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Sends the id with every call of a channel, and runs the call's credentials and callbacks in the
 * context that created the call. Thread-safe; one can serve many channels.
 */
public final class TraceClientInterceptor implements ClientInterceptor {
  /** The method of a call that an outer interceptor of ours counts. */
  private static final CallOptions.Key<MethodDescriptor<?, ?>> COUNTED =
      CallOptions.Key.create("throughline counted");

  private static final Pattern PORT = Pattern.compile(":\\d+$");

  private final Propagator<Metadata> propagator;

  /** Uses the {@linkplain TraceConfig#defaults default settings}. */
  public TraceClientInterceptor() {
    propagator = MetadataCarrier.propagator();
    Adapters.inUse(MetadataCarrier.TRANSPORT, "TraceClientInterceptor");
  }

  /** Uses the given settings. */
  public TraceClientInterceptor(TraceConfig config) {
    propagator = MetadataCarrier.propagator(config);
    Adapters.inUse(MetadataCarrier.TRANSPORT, "TraceClientInterceptor");
  }

  @Override
  public <Q, R> ClientCall<Q, R> interceptCall(
      MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
    TraceContext context = Trace.current();
    CallOptions traced =
        GrpcNames.CREDENTIALS.works() ? ContextCredentials.addTo(options, context) : options;
    if (isExcluded(options, next)) {
      return new ContextClientCall<>(next.newCall(method, traced), context, null, false);
    }
    boolean counts = !method.equals(options.getOption(COUNTED));
    return new ContextClientCall<>(
        next.newCall(method, traced.withOption(COUNTED, method)), context, propagator, counts);
  }

  private boolean isExcluded(CallOptions options, Channel channel) {
    TraceConfig config = propagator.config();
    return !config.exclude().isEmpty()
        && (excludes(config, options.getAuthority()) || excludes(config, channel.authority()));
  }

  private static boolean excludes(TraceConfig config, @Nullable String authority) {
    return authority != null
        && (config.excludes(authority)
            || config.excludes(PORT.matcher(authority).replaceFirst("")));
  }
}
