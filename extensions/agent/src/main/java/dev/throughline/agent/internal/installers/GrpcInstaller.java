package dev.throughline.agent.internal.installers;

import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.grpc.TraceServerInterceptor;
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
import java.util.Set;

/** Adds the interceptors last, so that they run first. */
final class GrpcInstaller {
  private static final String INTERCEPTED = "io.grpc.ServerInterceptors$InterceptCallHandler";

  private GrpcInstaller() {}

  static void channel(ManagedChannelBuilder<?> builder) throws ReflectiveOperationException {
    if (!Peek.hasOurs(Peek.field(builder, "interceptors"))) {
      builder.intercept(new TraceClientInterceptor());
    }
  }

  static void server(ServerBuilder<?> builder) throws ReflectiveOperationException {
    if (Peek.hasOurs(Peek.field(builder, "interceptors"))) {
      return;
    }
    Set<String> covered = new HashSet<>();
    Map<?, ?> services = (Map<?, ?>) Peek.field(Peek.field(builder, "registryBuilder"), "services");
    for (Object service : services.values()) {
      for (ServerMethodDefinition<?, ?> method : ((ServerServiceDefinition) service).getMethods()) {
        if (isCovered(method.getServerCallHandler())) {
          covered.add(method.getMethodDescriptor().getFullMethodName());
        }
      }
    }
    ServerInterceptor ours = new TraceServerInterceptor();
    builder.intercept(covered.isEmpty() ? ours : new Except(covered, ours));
  }

  private static boolean isCovered(Object handler) throws ReflectiveOperationException {
    return handler.getClass().getName().equals(INTERCEPTED)
        && (Peek.isOurs(Peek.field(handler, "interceptor"))
            || isCovered(Peek.field(handler, "callHandler")));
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
