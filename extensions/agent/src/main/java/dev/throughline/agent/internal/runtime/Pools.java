package dev.throughline.agent.internal.runtime;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * Follows a task through a {@code ThreadPoolExecutor}. Its context waits in the worker that was
 * started for it, in its node of a {@code LinkedBlockingQueue}, or else among the {@link Tickets}.
 * A queued {@code FutureTask} holds its context itself, and lets go of it as it does of its body.
 */
public final class Pools {
  private static final Slot WORKER = Slot.in("java.util.concurrent.ThreadPoolExecutor$Worker");
  private static final Slot NODE = Slot.in("java.util.concurrent.LinkedBlockingQueue$Node");
  private static final Slot FUTURE = Slot.in("java.util.concurrent.FutureTask");

  /** Waits in the queue in place of a context that the task holds. */
  private static final Object IN_FUTURE = new Object();

  private static final ThreadLocal<@Nullable Hand> HAND = new ThreadLocal<>();

  /** The last task with a context that a pool's thread has picked up. */
  private static final class Hand {
    @Nullable Object task;
    @Nullable Object context;
  }

  private Pools() {}

  static void start() {
    Workers.start();
  }

  /** A worker is made, on the submitter's thread. */
  public static void workerMade(Object worker, @Nullable Object firstTask) {
    Hand hand = new Hand();
    if (firstTask != null) {
      hand.task = firstTask;
      hand.context = Followed.contextFor(firstTask);
    }
    WORKER.put(worker, hand);
  }

  /** A worker starts. On a virtual thread it has inherited a context. */
  public static void workerStarts(Object worker) {
    Contexts.disinherit(() -> true);
    HAND.set((Hand) WORKER.take(worker));
  }

  /** In place of the pool's call of its queue. */
  public static boolean offer(BlockingQueue<Object> queue, Object task) {
    if (queue instanceof LinkedBlockingQueue || !Contexts.canExist()) {
      return queue.offer(task);
    }
    Object queued = toQueue(task);
    boolean accepted = Tickets.offer(queue, task, queued);
    if (!accepted && queued == IN_FUTURE) {
      FUTURE.take(task);
    }
    return accepted;
  }

  /** Any {@code LinkedBlockingQueue} may be a pool's, and be filled by a rejection handler. */
  public static void nodeMade(Object node, @Nullable Object item) {
    if (item instanceof Runnable) {
      NODE.put(node, toQueue(item));
    }
  }

  /** An item has left its node. */
  public static Object dequeued(Object item, Object node) {
    pickUp(item, NODE.take(node));
    return item;
  }

  /** A queue has been cleared or drained. The node of its last item stays, as its head. */
  public static void emptied(Object head) {
    NODE.take(head);
  }

  /** A future has its result, or is cancelled. */
  public static void futureEnds(Object future) {
    FUTURE.take(future);
  }

  /** What waits in a queue for a task that this thread hands over now. */
  static @Nullable Object toQueue(Object task) {
    Object context = Followed.contextFor(task);
    if (context == null || !(task instanceof FutureTask<?> future)) {
      return context;
    }
    if (future.isDone()) {
      return null;
    }
    return FUTURE.claim(future, context) ? IN_FUTURE : context;
  }

  /** A worker has its next task, or null. */
  public static @Nullable Object fetched(@Nullable Object task, BlockingQueue<?> queue) {
    if (task != null && !(queue instanceof LinkedBlockingQueue)) {
      pickUp(task, Tickets.redeem(queue, task));
    }
    return task;
  }

  /** In place of the worker's call of the task. */
  public static void run(Runnable task) {
    Hand hand = HAND.get();
    try {
      Contexts.run(hand != null && hand.task == task ? hand.context : null, task);
    } finally {
      if (hand != null) {
        hand.task = null;
        hand.context = null;
      }
    }
  }

  private static void pickUp(Object task, @Nullable Object queued) {
    Object context = queued == IN_FUTURE ? FUTURE.take(task) : queued;
    Hand hand = context == null ? null : HAND.get();
    if (hand != null) {
      hand.task = task;
      hand.context = context;
    }
  }
}
