package dev.throughline;

import dev.throughline.internal.warnings.Warnings;
import org.jspecify.annotations.Nullable;

/**
 * A context's time on one thread. Closing the scope restores what the thread had before, the MDC
 * included.
 *
 * <p>Closing twice is harmless. Closing an outer scope also closes forgotten inner ones. Closing on
 * another thread changes nothing and logs a warning.
 */
public final class Scope implements AutoCloseable {
  // Only a handle, which nothing of ours keeps, so that the JIT need not allocate it.
  private final long token;

  /** Null once closed. */
  private @Nullable Object @Nullable [] stack;

  Scope(@Nullable Object[] stack, long token) {
    this.stack = stack;
    this.token = token;
  }

  /** As {@link ScopeStack#advance}, if this scope is open and this thread's. */
  boolean advance(TraceContext context) {
    @Nullable Object[] open = stack;
    return open != null
        && ScopeStack.isThisThreads(open)
        && ScopeStack.advance(open, token, context);
  }

  @Override
  public void close() {
    @Nullable Object[] open = stack;
    if (open == null) {
      return;
    }
    if (!ScopeStack.isThisThreads(open)) {
      Warnings.closedOnAnotherThread();
      return;
    }
    stack = null;
    ScopeStack.close(open, token);
  }
}
