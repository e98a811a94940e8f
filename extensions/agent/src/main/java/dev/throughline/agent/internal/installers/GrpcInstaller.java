package dev.throughline.agent.internal.installers;

import dev.throughline.agent.internal.foreign.InstallerNames;
import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.grpc.TraceServerInterceptor;
import dev.throughline.internal.foreign.Name;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Metadata;
import io.grpc.ServerBuilder;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Adds the interceptors last, so that they run first. */
final class GrpcInstaller {
  private GrpcInstaller() {}

  static void channel(ManagedChannelBuilder<?> builder) throws Name.Missing {
    if (InstallerNames.CHANNELS.works()
        && !Peek.hasOurs(InstallerNames.CHANNEL_INTERCEPTORS.get(builder))) {
      builder.intercept(new TraceClientInterceptor());
    }
  }

  static void server(ServerBuilder<?> builder) throws Name.Missing {
    if (!InstallerNames.SERVERS.works()
        || Peek.hasOurs(InstallerNames.SERVER_INTERCEPTORS.get(builder))) {
      return;
    }
    Set<String> covered = new HashSet<>();
    Map<?, ?> services =
        (Map<?, ?>) InstallerNames.SERVICES.get(InstallerNames.REGISTRY.get(builder));
    for (Object service : Objects.requireNonNull(services).values()) {
      for (ServerMethodDefinition<?, ?> method : ((ServerServiceDefinition) service).getMethods()) {
        if (isCovered(method.getServerCallHandler())) {
          covered.add(method.getMethodDescriptor().getFullMethodName());
        }
      }
    }
    ServerInterceptor ours = new TraceServerInterceptor();
    builder.intercept(covered.isEmpty() ? ours : new Except(covered, ours));
  }

  private static boolean isCovered(@Nullable Object handler) throws Name.Missing {
    return handler != null
        && InstallerNames.INTERCEPTED.isClassOf(handler)
        && (Peek.isOurs(InstallerNames.INTERCEPTOR.get(handler))
            || isCovered(InstallerNames.NEXT_HANDLER.get(handler)));
  }

  /** Leaves alone the methods that have an interceptor, and maybe settings, of their own. */
  private record Except(Set<String> methods, ServerInterceptor ours) implements ServerInterceptor {
    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
        ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
      return methods.contains(call.getMethodDescriptor().getFullMethodName())
          ? next.startCall(call, headers)
          : ours.interceptCall(call, headers, next);
    }
  }
}
