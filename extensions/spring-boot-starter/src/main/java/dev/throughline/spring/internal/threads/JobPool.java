package dev.throughline.spring.internal.threads;

import static java.util.Objects.requireNonNull;

import dev.throughline.TraceContext;
import dev.throughline.internal.threads.ContextScheduler;
import dev.throughline.spring.internal.foreign.StarterNames;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * Stands in front of a scheduler's pool, and gives each task its context. It has no threads or
 * queue.
 *
 * <p>A task decorator would do, but Spring then queues a wrapper of each future, which cancelling
 * does not remove. This class extends the JDK's pool because Spring hands it out as one.
 */
final class JobPool extends ScheduledThreadPoolExecutor {
  private final ScheduledExecutorService target;

  JobPool(ScheduledExecutorService target) {
    super(0);
    this.target = target;
  }

  // The inherited execute, submit and invoke methods all end in these.
  @Override
  public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
    return ContextScheduler.reschedulesItself(task) || !StarterNames.JOBS.works()
        ? register(task, job -> target.schedule(job, delay, unit))
        : target.schedule(JobRun.once(task), delay, unit);
  }

  @Override
  public <V> ScheduledFuture<V> schedule(Callable<V> task, long delay, TimeUnit unit) {
    return target.schedule(JobRun.once(requireNonNull(task)), delay, unit);
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(
      Runnable task, long delay, long period, TimeUnit unit) {
    return register(task, job -> target.scheduleAtFixedRate(job, delay, period, unit));
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(
      Runnable task, long delay, long pause, TimeUnit unit) {
    return register(task, job -> target.scheduleWithFixedDelay(job, delay, pause, unit));
  }

  /** Outside any request, so that nothing below captures the caller's. */
  private static ScheduledFuture<?> register(
      Runnable task, Function<Runnable, ScheduledFuture<?>> schedule) {
    Runnable job = new JobRun(requireNonNull(task));
    return TraceContext.empty().call(() -> schedule.apply(job));
  }

  @Override
  public void shutdown() {
    target.shutdown();
  }

  @Override
  public List<Runnable> shutdownNow() {
    return target.shutdownNow();
  }

  @Override
  public boolean isShutdown() {
    return target.isShutdown();
  }

  @Override
  public boolean isTerminated() {
    return target.isTerminated();
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return target.awaitTermination(timeout, unit);
  }

  @Override
  public String toString() {
    return target.toString();
  }

  /** Only a scheduler whose target is a pool lets anyone reach the methods below. */
  private ScheduledThreadPoolExecutor pool() {
    return (ScheduledThreadPoolExecutor) target;
  }

  @Override
  public int getCorePoolSize() {
    return pool().getCorePoolSize();
  }

  @Override
  public void setCorePoolSize(int value) {
    pool().setCorePoolSize(value);
  }

  @Override
  public int getMaximumPoolSize() {
    return pool().getMaximumPoolSize();
  }

  @Override
  public void setMaximumPoolSize(int value) {
    pool().setMaximumPoolSize(value);
  }

  @Override
  public ThreadFactory getThreadFactory() {
    return pool().getThreadFactory();
  }

  @Override
  public void setThreadFactory(ThreadFactory value) {
    pool().setThreadFactory(value);
  }

  @Override
  public RejectedExecutionHandler getRejectedExecutionHandler() {
    return pool().getRejectedExecutionHandler();
  }

  @Override
  public void setRejectedExecutionHandler(RejectedExecutionHandler value) {
    pool().setRejectedExecutionHandler(value);
  }

  @Override
  public boolean getRemoveOnCancelPolicy() {
    return pool().getRemoveOnCancelPolicy();
  }

  @Override
  public void setRemoveOnCancelPolicy(boolean value) {
    pool().setRemoveOnCancelPolicy(value);
  }

  @Override
  public boolean getContinueExistingPeriodicTasksAfterShutdownPolicy() {
    return pool().getContinueExistingPeriodicTasksAfterShutdownPolicy();
  }

  @Override
  public void setContinueExistingPeriodicTasksAfterShutdownPolicy(boolean value) {
    pool().setContinueExistingPeriodicTasksAfterShutdownPolicy(value);
  }

  @Override
  public boolean getExecuteExistingDelayedTasksAfterShutdownPolicy() {
    return pool().getExecuteExistingDelayedTasksAfterShutdownPolicy();
  }

  @Override
  public void setExecuteExistingDelayedTasksAfterShutdownPolicy(boolean value) {
    pool().setExecuteExistingDelayedTasksAfterShutdownPolicy(value);
  }

  @Override
  public long getKeepAliveTime(TimeUnit unit) {
    return pool().getKeepAliveTime(unit);
  }

  @Override
  public void setKeepAliveTime(long time, TimeUnit unit) {
    pool().setKeepAliveTime(time, unit);
  }

  @Override
  public boolean allowsCoreThreadTimeOut() {
    return pool().allowsCoreThreadTimeOut();
  }

  @Override
  public void allowCoreThreadTimeOut(boolean value) {
    pool().allowCoreThreadTimeOut(value);
  }

  @Override
  public boolean prestartCoreThread() {
    return pool().prestartCoreThread();
  }

  @Override
  public int prestartAllCoreThreads() {
    return pool().prestartAllCoreThreads();
  }

  @Override
  public BlockingQueue<Runnable> getQueue() {
    return pool().getQueue();
  }

  @Override
  public boolean remove(Runnable task) {
    return pool().remove(task);
  }

  @Override
  public void purge() {
    pool().purge();
  }

  @Override
  public boolean isTerminating() {
    return pool().isTerminating();
  }

  @Override
  public int getPoolSize() {
    return pool().getPoolSize();
  }

  @Override
  public int getActiveCount() {
    return pool().getActiveCount();
  }

  @Override
  public int getLargestPoolSize() {
    return pool().getLargestPoolSize();
  }

  @Override
  public long getTaskCount() {
    return pool().getTaskCount();
  }

  @Override
  public long getCompletedTaskCount() {
    return pool().getCompletedTaskCount();
  }
}
