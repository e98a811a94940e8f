package dev.throughline.grpc;

import dev.throughline.grpc.internal.foreign.GrpcNames;
import dev.throughline.internal.foreign.Stacks;
import io.grpc.ServerCall;
import java.util.Set;

/**
 * Tells whether an exception that we rethrow goes straight to gRPC. gRPC has no API for this, so it
 * is read from the stack, and only after a handler has thrown. Anything unfamiliar counts as "no".
 */
final class Outermost {
  private static final Set<String> PASSES_EXCEPTIONS_ON =
      Set.of(
          Stacks.class.getName(),
          Outermost.class.getName(),
          EchoingServerCall.class.getName(),
          ContextServerListener.class.getName(),
          TraceServerInterceptor.class.getName(),
          "dev.throughline.kotlin.TraceCoroutineServerInterceptor",
          GrpcNames.CHAIN.text());

  private Outermost() {}

  static boolean isCallerOf(ServerCall<?, ?> call) {
    return GrpcNames.FAILED_CALLS.works()
        && GrpcNames.CALL.isClassOf(call)
        && Stacks.look(
            frames ->
                frames
                    .map(StackWalker.StackFrame::getClassName)
                    .filter(name -> !PASSES_EXCEPTIONS_ON.contains(name))
                    .limit(1)
                    .anyMatch(
                        name ->
                            name.startsWith(GrpcNames.CALL.text())
                                || name.startsWith(GrpcNames.SERVER.text() + "$")),
            false);
  }
}
