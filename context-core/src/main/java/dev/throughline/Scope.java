package dev.throughline;

/**
 * A context's time on one thread. Closing the scope restores what the thread had before, the MDC
 * included.
 *
 * <p>Closing twice is harmless. Closing an outer scope also closes forgotten inner ones. Closing on
 * another thread changes nothing and logs a warning.
 */
public final class Scope implements AutoCloseable {
  // Only a handle, which nothing of ours keeps, so that the JIT need not allocate it.
  private final Thread owner = Thread.currentThread();
  private final long token;
  private boolean closed;

  Scope(long token) {
    this.token = token;
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    if (owner != Thread.currentThread()) {
      Warnings.closedOnAnotherThread();
      return;
    }
    closed = true;
    ScopeStack.close(token);
  }
}
