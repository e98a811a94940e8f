package dev.throughline.internal.threads;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Executor;

/** Runs each task in the context that submitted it. */
public class ContextExecutor implements Executor {
  final Handoff handoff;
  private final Executor delegate;

  public ContextExecutor(Executor delegate, Handoff handoff) {
    this.handoff = handoff;
    this.delegate = requireNonNull(delegate, "executor");
  }

  @Override
  public void execute(Runnable task) {
    delegate.execute(handoff.inCurrentContext(task));
  }

  @Override
  public String toString() {
    return delegate.toString();
  }
}
