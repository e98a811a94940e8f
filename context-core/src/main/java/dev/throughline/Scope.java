package dev.throughline;

/**
 * A context's time on one thread. Closing the scope restores what the thread had before, the MDC
 * included.
 *
 * <p>Closing twice is harmless. Closing an outer scope also closes forgotten inner ones. A scope
 * that is closed on another thread is over too, with a warning: its own thread drops it, and mends
 * the MDC, at its next call into Throughline.
 */
public final class Scope implements AutoCloseable {
  final Frame frame;

  Scope(Frame frame) {
    this.frame = frame;
  }

  @Override
  public void close() {
    ScopeStack.close(frame);
  }
}
