package dev.throughline.grpc;

import static java.util.Objects.requireNonNull;

import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.grpc.internal.foreign.GrpcNames;
import io.grpc.CallCredentials;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import org.jspecify.annotations.Nullable;

/** Reads the id that a server echoed, for a caller that wants to show or store it. */
public final class GrpcTrace {
  private static final int MAX_CAUSES = 32;

  private GrpcTrace() {}

  /**
   * Returns credentials that work in the context of each call, also on the executor that gRPC gives
   * them. The channel needs a {@link TraceClientInterceptor}. Use this for credentials which that
   * interceptor cannot see: the channel's own, and those that an interceptor inside it adds.
   *
   * @since 0.3.0
   */
  public static CallCredentials wrap(CallCredentials credentials) {
    requireNonNull(credentials, "credentials");
    return GrpcNames.CREDENTIALS.works() ? ContextCredentials.around(credentials) : credentials;
  }

  /**
   * Returns the id in the trailers of a failed call, looking through up to 32 causes. It is null if
   * the server sent none, as when the call never arrived or its deadline passed.
   */
  public static @Nullable String idOf(Throwable failure) {
    return idOf(failure, MetadataCarrier.shared());
  }

  /** As {@link #idOf(Throwable)}, for a server that echoes in {@code config}'s header. */
  public static @Nullable String idOf(Throwable failure, TraceConfig config) {
    return idOf(failure, MetadataCarrier.propagator(config));
  }

  private static @Nullable String idOf(Throwable failure, Propagator<Metadata> propagator) {
    Throwable cause = requireNonNull(failure, "failure");
    for (int depth = 0; cause != null && depth <= MAX_CAUSES; depth++, cause = cause.getCause()) {
      if (cause instanceof StatusRuntimeException || cause instanceof StatusException) {
        Metadata trailers = Status.trailersFromThrowable(cause);
        return trailers == null ? null : propagator.idOf(trailers);
      }
    }
    return null;
  }
}
