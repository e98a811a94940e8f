package dev.throughline;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Executor;

/** Runs each task in the context that submitted it. */
class ContextExecutor implements Executor {
  private final Executor delegate;

  ContextExecutor(Executor delegate) {
    this.delegate = requireNonNull(delegate, "executor");
  }

  @Override
  public void execute(Runnable task) {
    delegate.execute(ContextTask.submitted(task));
  }

  @Override
  public String toString() {
    return delegate.toString();
  }
}
