package dev.throughline.agent.internal.runtime;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The contexts with which one task object waits in one queue, oldest first.
 *
 * <p>There is nearly always one. Several are handed out in order, but only while the queue still
 * holds the task as often: the application may have taken one out, and we cannot know whose.
 */
final class Tickets {
  private static final int MAX_TICKETS = 1_024;
  private static final int MAX_SEARCHED = 4_096;
  private static final long MAX_WAIT_NANOS = 500_000_000;
  private static final WeakTable<Tickets> OF_TASK = new WeakTable<>();

  /** The queues that have had a ticket, so that draining any other costs no search. */
  private static final WeakTable<Boolean> OF_POOLS = new WeakTable<>();

  static final class Ticket {
    @Nullable Object context;
    boolean accepted;
  }

  // All guarded by this.
  private final Deque<Ticket> waiting = new ArrayDeque<>(1);
  private long issued;
  private long redeemed;
  private boolean overflowed;

  private Tickets() {}

  /** A task is on its way into a queue. */
  record Offer(BlockingQueue<?> queue, Object task, Tickets tickets, Ticket ticket) {
    void settle(boolean accepted) {
      tickets.settle(ticket, accepted);
      if (!accepted) {
        forgetIfEmpty(queue, task);
      }
    }
  }

  static boolean offer(BlockingQueue<Object> queue, Object task, @Nullable Object context) {
    Offer offer = begin(queue, task, context);
    boolean accepted = false;
    try {
      accepted = queue.offer(task);
      return accepted;
    } finally {
      offer.settle(accepted);
    }
  }

  /** The ticket is there first, because a worker may have the task before the offer returns. */
  static Offer begin(BlockingQueue<?> queue, Object task, @Nullable Object context) {
    if (OF_POOLS.get(queue, 0) == null) {
      OF_POOLS.change(queue, 0, unknown -> true);
    }
    Ticket ticket = new Ticket();
    ticket.context = context;
    Tickets[] own = new Tickets[1];
    OF_TASK.change(
        task,
        tagOf(queue),
        known -> {
          own[0] = known != null ? known : new Tickets();
          own[0].issue(ticket);
          return own[0];
        });
    return new Offer(queue, task, own[0], ticket);
  }

  /** Someone other than a worker may have taken the task out. Its last copy takes the tickets. */
  static void removed(BlockingQueue<?> queue, Object task) {
    Tickets tickets = OF_TASK.get(task, tagOf(queue));
    if (tickets != null && copiesIn(queue, task, Integer.MAX_VALUE) == 0) {
      tickets.dropAccepted();
      forgetIfEmpty(queue, task);
    }
  }

  /** As {@link #removed}, for any number of tasks. */
  static void removedSome(BlockingQueue<?> queue) {
    if (OF_POOLS.get(queue, 0) == null) {
      return;
    }
    List<Object> tasks = OF_TASK.owners(tagOf(queue));
    Set<Object> queued = Collections.newSetFromMap(new IdentityHashMap<>());
    Collections.addAll(queued, queue.toArray());
    for (Object task : tasks) {
      if (!queued.contains(task)) {
        removed(queue, task);
      }
    }
  }

  /** The context for a task that has just left the queue; null for none, and in doubt. */
  static @Nullable Object redeem(BlockingQueue<?> queue, Object task) {
    Tickets tickets = OF_TASK.get(task, tagOf(queue));
    if (tickets == null) {
      return null;
    }
    Object context = tickets.next(queue, task);
    forgetIfEmpty(queue, task);
    return context;
  }

  private static void forgetIfEmpty(BlockingQueue<?> queue, Object task) {
    OF_TASK.change(task, tagOf(queue), known -> known == null || known.isEmpty() ? null : known);
  }

  /** Not the queue itself, which holds the task and would keep the entry alive. */
  private static int tagOf(BlockingQueue<?> queue) {
    return System.identityHashCode(queue);
  }

  private @Nullable Object next(BlockingQueue<?> queue, Object task) {
    // Nothing can be taken out of a queue that holds nothing.
    if (queue instanceof SynchronousQueue && !hasOverflowed()) {
      return popOnceAccepted();
    }
    long redeemedBefore;
    synchronized (this) {
      if (!overflowed && areAlike()) {
        return pop();
      }
      redeemedBefore = redeemed;
    }
    // Without the lock, because the queue may be the application's code.
    int copies = copiesIn(queue, task, MAX_SEARCHED);
    synchronized (this) {
      boolean whole = !overflowed && issued - redeemedBefore == copies + 1;
      Object context = pop();
      if (!whole && copies == 0) {
        dropAccepted();
      }
      return whole ? context : null;
    }
  }

  /** The offer that reached this worker is about to return, and so to say whose it was. */
  private @Nullable Object popOnceAccepted() {
    long began = System.nanoTime();
    while (true) {
      synchronized (this) {
        if (!isUndecided() || System.nanoTime() - began > MAX_WAIT_NANOS) {
          return pop();
        }
      }
      LockSupport.parkNanos(20_000);
    }
  }

  private synchronized boolean hasOverflowed() {
    return overflowed;
  }

  private synchronized boolean isUndecided() {
    for (Ticket ticket : waiting) {
      if (ticket.accepted) {
        return false;
      }
    }
    return !areAlike();
  }

  /** The queue holds the task no more, so the count can begin again. */
  private synchronized void dropAccepted() {
    waiting.removeIf(ticket -> ticket.accepted);
    redeemed = issued - waiting.size();
    overflowed = false;
  }

  private static int copiesIn(BlockingQueue<?> queue, Object task, int mostSearched) {
    if (queue.size() > mostSearched) {
      return -1;
    }
    int copies = 0;
    for (Object queued : queue.toArray()) {
      copies += queued == task ? 1 : 0;
    }
    return copies;
  }

  private synchronized void issue(Ticket ticket) {
    overflowed |= waiting.size() == MAX_TICKETS;
    if (overflowed) {
      waiting.clear();
    } else {
      waiting.add(ticket);
      issued++;
    }
  }

  private synchronized void settle(Ticket ticket, boolean accepted) {
    ticket.accepted = accepted;
    // If a worker has taken this ticket for another's, that one goes in its place.
    if (!accepted && (waiting.remove(ticket) || waiting.poll() != null)) {
      redeemed++;
    }
  }

  private synchronized @Nullable Object pop() {
    Ticket chosen = null;
    for (Iterator<Ticket> each = waiting.iterator(); chosen == null && each.hasNext(); ) {
      Ticket ticket = each.next();
      chosen = ticket.accepted ? ticket : null;
    }
    if (chosen == null) {
      // Every offer is still under way, and any but one may yet fail.
      if (!areAlike()) {
        waiting.forEach(ticket -> ticket.context = null);
      }
      chosen = waiting.peek();
    }
    if (chosen == null) {
      return null;
    }
    waiting.remove(chosen);
    redeemed++;
    return chosen.context;
  }

  private synchronized boolean areAlike() {
    for (Ticket ticket : waiting) {
      if (ticket.context != waiting.element().context) {
        return false;
      }
    }
    return true;
  }

  private synchronized boolean isEmpty() {
    return waiting.isEmpty() && !overflowed;
  }
}
