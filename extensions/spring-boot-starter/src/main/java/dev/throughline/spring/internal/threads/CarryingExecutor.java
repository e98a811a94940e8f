package dev.throughline.spring.internal.threads;

import dev.throughline.Trace;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.springframework.core.task.AsyncTaskExecutor;

/** What Spring is handed in place of an executor that takes no decorator. */
record CarryingExecutor(AsyncTaskExecutor target) implements AsyncTaskExecutor {
  @Override
  public void execute(Runnable task) {
    target.execute(Trace.wrap(task));
  }

  @Override
  public Future<?> submit(Runnable task) {
    return target.submit(Trace.wrap(task));
  }

  @Override
  public <T> Future<T> submit(Callable<T> task) {
    return target.submit(Trace.wrap(task));
  }

  @Override
  public <T> CompletableFuture<T> submitCompletable(Callable<T> task) {
    return target.submitCompletable(Trace.wrap(task));
  }
}
