package dev.throughline.agent.internal.runtime;

import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/**
 * Hand-offs for which the JDK makes an object: fork-join tasks, stages, delays, virtual threads.
 */
public final class Tasks {
  /** The name of the field that is added for a {@link Slot}. */
  public static final String FIELD = "throughline$context";

  /** A task that was forked outside any request. One that was never forked has nothing. */
  private static final Object NO_REQUEST = new Object();

  private static final Slot FORK_JOIN = Slot.in("java.util.concurrent.ForkJoinTask");
  private static final Slot SCHEDULED =
      Slot.in("java.util.concurrent.ScheduledThreadPoolExecutor$ScheduledFutureTask");
  private static final Slot TIMED = Slot.in("java.util.TimerTask");
  private static final Slot OTHERS = Slot.inTable();

  /** The value of {@code TimerTask.SCHEDULED}. */
  private static final int TIMER_TASK_WAITS = 1;

  private Tasks() {}

  /** Finds the slots now, so that no hook is the first to load their classes. */
  public static void start() {
    Pools.start();
  }

  /** A fork-join task is forked. */
  public static void forked(Object task) {
    if (Contexts.canExist() && !Followed.isStage(task)) {
      FORK_JOIN.put(task, Objects.requireNonNullElse(Followed.contextFor(task), NO_REQUEST));
    }
  }

  /** A fork-join task is given to a pool. */
  public static void submitted(ForkJoinPool pool, @Nullable Object task) {
    if (task != null && !carriesVirtualThreads(pool)) {
      forked(task);
    }
  }

  /** A fork-join pool is given a delayed task. */
  public static void delayedInPool(
      Object task,
      long delay,
      long period,
      @Nullable Object runnable,
      @Nullable Object callable,
      ForkJoinPool pool) {
    if (Contexts.canExist() && !carriesVirtualThreads(pool)) {
      Object context =
          period == 0 ? Delay.capture(runnable != null ? runnable : callable, delay > 0) : null;
      FORK_JOIN.put(task, Objects.requireNonNullElse(context, NO_REQUEST));
    }
  }

  /** One that was never forked is being called, and keeps its caller's context. */
  public static @Nullable Object enterForked(Object task) {
    Object context = Followed.isStage(task) ? null : FORK_JOIN.take(task);
    return context == null ? null : Delay.enter(context == NO_REQUEST ? null : context);
  }

  /** A stage is attached, or an asynchronous task made. Both are fork-join tasks. */
  public static void stageMade(Object stage, Object function) {
    FORK_JOIN.put(stage, Followed.contextForStage(function));
  }

  /** A stage may be tried several times before it runs. */
  public static @Nullable Object enterStage(Object stage) {
    return Contexts.enter(FORK_JOIN.get(stage));
  }

  /**
   * In place of a {@code delayedExecutor}'s call of its executor. With few cores, the default one
   * starts a thread for this task alone, and shows the task to nobody.
   */
  public static void delayIsOver(Executor executor, Runnable task) {
    Object context = Followed.contextFor(task);
    boolean ownThread =
        executor.getClass().getName().endsWith("CompletableFuture$ThreadPerTaskExecutor");
    executor.execute(ownThread ? () -> Contexts.run(context, task) : task);
  }

  /** A scheduled pool has made a task that runs once. */
  public static void scheduled(Object task, Object body, long delay) {
    SCHEDULED.put(task, Delay.capture(body, delay > 0));
  }

  /** A periodic task has nothing in its slot, and so runs in no request. */
  public static @Nullable Object enterScheduled(Object task) {
    return Delay.enter(SCHEDULED.take(task));
  }

  /** A timer accepts a task. */
  public static void timed(Object task, long period) {
    if (period == 0) {
      TIMED.put(task, Delay.capture(task, true));
    }
  }

  /** In place of the timer's call of the task. Naming its class would load it too soon. */
  public static void runTimed(Runnable task) {
    Object scopes = Delay.enter(TIMED.take(task));
    try {
      task.run();
    } finally {
      Contexts.exit(scopes);
    }
  }

  /** A cancelled task may stay in its queue until it is due, and must not keep its request. */
  public static void cancelled(Object task) {
    if (task instanceof ForkJoinTask) {
      FORK_JOIN.take(task);
    } else {
      SCHEDULED.take(task);
    }
  }

  /** A timer's task is cancelled. One that the timer has picked up will run all the same. */
  public static void timerCancelled(Object task, int state) {
    if (state == TIMER_TASK_WAITS) {
      TIMED.take(task);
    }
  }

  /** Starting one a second time fails, and must not change its context. */
  public static void virtualThreadStarts(Thread thread) {
    if (Contexts.canExist() && thread.getState() == Thread.State.NEW) {
      OTHERS.put(thread, Contexts.capture());
    }
  }

  /** Called on the new thread, which has no context to hide. */
  public static @Nullable Object enterVirtualThread(Object thread, Runnable task) {
    Object context = Followed.allowed(OTHERS.take(thread), task);
    return context == null ? null : Contexts.enter(context);
  }

  /** Its tasks are virtual threads that go on, and have their contexts with them. */
  private static boolean carriesVirtualThreads(ForkJoinPool pool) {
    return pool.getFactory().getClass().getName().startsWith("java.lang.VirtualThread");
  }
}
