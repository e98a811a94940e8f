package dev.throughline.agent.internal.runtime;

import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/** Keeps the {@link Tickets} true when code other than a pool fills or empties the pool's queue. */
public final class PoolQueues {
  private static final ThreadLocal<@Nullable Rejection> REJECTION = new ThreadLocal<>();

  /** A rejection handler has a task, and may wait for room in the pool's queue. */
  private static final class Rejection implements AutoCloseable {
    final @Nullable Rejection outer = REJECTION.get();
    final BlockingQueue<?> queue;
    final Object task;
    Tickets.@Nullable Offer offer;

    Rejection(BlockingQueue<?> queue, Object task) {
      this.queue = queue;
      this.task = task;
    }

    void settle(boolean accepted) {
      if (offer != null) {
        offer.settle(accepted);
        offer = null;
      }
    }

    @Override
    public void close() {
      settle(false);
      REJECTION.set(outer);
    }
  }

  private PoolQueues() {}

  /** A pool calls its rejection handler. */
  public static Object rejects(BlockingQueue<?> queue, Object task) {
    Rejection rejection = new Rejection(queue, task);
    REJECTION.set(rejection);
    return rejection;
  }

  /** A {@code put} or a timed {@code offer} begins. */
  public static void puts(Object queue, @Nullable Object item) {
    Rejection rejection = rejectionOf(queue, item);
    if (rejection != null) {
      rejection.settle(false); // An earlier try was interrupted.
      rejection.offer =
          Tickets.begin(rejection.queue, rejection.task, Pools.toQueue(rejection.task));
    }
  }

  /** A {@code put} returns. */
  public static void put(Object queue, @Nullable Object item) {
    var unused = offered(true, queue, item);
  }

  /** A timed {@code offer} returns. */
  public static boolean offered(boolean accepted, Object queue, @Nullable Object item) {
    Rejection rejection = rejectionOf(queue, item);
    if (rejection != null) {
      rejection.settle(accepted);
    }
    return accepted;
  }

  /** A queue's {@code poll} returns. A subclass may call it for a worker, who needs the ticket. */
  public static @Nullable Object polled(@Nullable Object item, BlockingQueue<?> queue) {
    if (item instanceof Runnable && queue.getClass().getClassLoader() == null) {
      Tickets.removed(queue, item);
    }
    return item;
  }

  /** The {@code remove} of a queue or of its pool returns. */
  public static boolean removed(boolean found, BlockingQueue<?> queue, @Nullable Object item) {
    if (found && item instanceof Runnable) {
      Tickets.removed(queue, item);
    }
    return found;
  }

  /** A queue has been cleared or drained. */
  public static void emptied(BlockingQueue<?> queue) {
    Tickets.removedSome(queue);
  }

  private static @Nullable Rejection rejectionOf(Object queue, @Nullable Object item) {
    Rejection rejection = item instanceof Runnable ? REJECTION.get() : null;
    return rejection != null && rejection.queue == queue && rejection.task == item
        ? rejection
        : null;
  }
}
