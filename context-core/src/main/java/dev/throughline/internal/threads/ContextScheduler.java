package dev.throughline.internal.threads;

import java.util.concurrent.Callable;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A delayed task keeps its submitter's context; each run of a periodic one is a new request. */
public final class ContextScheduler extends ContextExecutorService
    implements ScheduledExecutorService {
  private final ScheduledExecutorService delegate;

  public ContextScheduler(ScheduledExecutorService delegate, Handoff handoff) {
    super(delegate, handoff);
    this.delegate = delegate;
  }

  /**
   * Whether this is a job that schedules its own next run, as Spring's do for a trigger. Such a
   * task is the handle to all of its runs, whereas a {@link RunnableFuture} ends with its one run.
   */
  public static boolean reschedulesItself(Runnable task) {
    return task instanceof ScheduledFuture && !(task instanceof RunnableFuture);
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
    Runnable wrapped =
        reschedulesItself(task) ? handoff.asNewRequests(task) : handoff.inCurrentContext(task);
    return delegate.schedule(wrapped, delay, unit);
  }

  @Override
  public <V extends @Nullable Object> ScheduledFuture<V> schedule(
      Callable<V> task, long delay, TimeUnit unit) {
    return delegate.schedule(handoff.inCurrentContext(task), delay, unit);
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(
      Runnable task, long initialDelay, long period, TimeUnit unit) {
    return delegate.scheduleAtFixedRate(handoff.asNewRequests(task), initialDelay, period, unit);
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(
      Runnable task, long initialDelay, long delay, TimeUnit unit) {
    return delegate.scheduleWithFixedDelay(handoff.asNewRequests(task), initialDelay, delay, unit);
  }
}
