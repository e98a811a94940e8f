package dev.throughline.grpc;

import io.grpc.ServerCall;
import java.util.Set;

/**
 * Tells whether an exception that we rethrow goes straight to gRPC. gRPC has no API for this, so it
 * is read from the stack, and only after a handler has thrown. Anything unfamiliar counts as "no".
 */
final class Outermost {
  private static final String GRPC_CALL = "io.grpc.internal.ServerCallImpl";
  private static final String GRPC_SERVER = "io.grpc.internal.ServerImpl$";
  private static final Set<String> PASSES_EXCEPTIONS_ON =
      Set.of(
          Outermost.class.getName(),
          EchoingServerCall.class.getName(),
          ContextServerListener.class.getName(),
          TraceServerInterceptor.class.getName(),
          "dev.throughline.kotlin.TraceCoroutineServerInterceptor",
          "io.grpc.ServerInterceptors$InterceptCallHandler");

  private Outermost() {}

  static boolean isCallerOf(ServerCall<?, ?> call) {
    return call.getClass().getName().equals(GRPC_CALL)
        && StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .map(StackWalker.StackFrame::getClassName)
                        .filter(name -> !PASSES_EXCEPTIONS_ON.contains(name))
                        .findFirst())
            .filter(name -> name.startsWith(GRPC_CALL) || name.startsWith(GRPC_SERVER))
            .isPresent();
  }
}
