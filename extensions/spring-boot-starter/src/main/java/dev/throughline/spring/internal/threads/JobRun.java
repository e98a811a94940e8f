package dev.throughline.spring.internal.threads;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** A scheduled task of which each run is a request of its own. */
final class JobRun implements Runnable {
  /** A run may be wrapped outside the user's decorator and inside it, and is still one request. */
  private static final ThreadLocal<@Nullable Boolean> RUNNING = new ThreadLocal<>();

  private final Runnable task;

  JobRun(Runnable task) {
    this.task = task;
  }

  /** A one-off task belongs to the request that submits it, if there is one. */
  static Runnable once(Runnable task) {
    return Trace.currentId() == null ? new JobRun(task) : Trace.wrap(task);
  }

  static <T> Callable<T> once(Callable<T> task) {
    return Trace.currentId() == null ? () -> asRequest(task::call) : Trace.wrap(task);
  }

  @Override
  public void run() {
    asRequest(
        () -> {
          task.run();
          return true;
        });
  }

  @SuppressWarnings("try") // The scopes work by being open.
  private static <T, E extends Exception> T asRequest(Trace.Work<T, E> work) throws E {
    if (RUNNING.get() != null) {
      // Opened again, because the decorator in between may have replaced the MDC.
      try (Scope again = Trace.current().open()) {
        return work.call();
      }
    }
    RUNNING.set(true);
    try (Scope nothingInherited = TraceContext.empty().open();
        Scope request = Trace.open()) {
      return work.call();
    } finally {
      RUNNING.remove();
    }
  }

  @Override
  public String toString() {
    return task.toString();
  }
}
