package dev.throughline.grpc;

import dev.throughline.TraceContext;
import io.grpc.CallCredentials;
import io.grpc.CallOptions;
import io.grpc.InternalMayRequireSpecificExecutor;
import java.util.concurrent.Executor;

/**
 * Credentials that work in the context of the call that they are asked for. gRPC may ask on any
 * thread, so the context travels in the call's options.
 */
final class ContextCredentials extends CallCredentials
    implements InternalMayRequireSpecificExecutor {
  private static final CallOptions.Key<TraceContext> CONTEXT =
      CallOptions.Key.create("throughline");

  private final CallCredentials credentials;

  private ContextCredentials(CallCredentials credentials) {
    this.credentials = credentials;
  }

  static CallCredentials around(CallCredentials credentials) {
    return credentials instanceof ContextCredentials
        ? credentials
        : new ContextCredentials(credentials);
  }

  /** Returns the options with the call's context, and with any credentials in them wrapped. */
  static CallOptions addTo(CallOptions options, TraceContext context) {
    CallOptions marked = options.withOption(CONTEXT, context);
    CallCredentials credentials = options.getCredentials();
    return credentials == null ? marked : marked.withCallCredentials(around(credentials));
  }

  @Override
  public void applyRequestMetadata(RequestInfo call, Executor executor, MetadataApplier applier) {
    TraceContext context = contextOf(call);
    context.run(() -> credentials.applyRequestMetadata(call, context.executor(executor), applier));
  }

  /** gRPC chooses the executor by this, so a wrapper must pass it on. */
  @Override
  public boolean isSpecificExecutorRequired() {
    return credentials instanceof InternalMayRequireSpecificExecutor choosy
        && choosy.isSpecificExecutorRequired();
  }

  @Override
  public String toString() {
    return credentials.toString();
  }

  private static TraceContext contextOf(RequestInfo call) {
    try {
      TraceContext context = call.getCallOptions().getOption(CONTEXT);
      return context == null ? TraceContext.empty() : context;
    } catch (UnsupportedOperationException notGrpcsOwn) {
      return TraceContext.empty();
    }
  }
}
