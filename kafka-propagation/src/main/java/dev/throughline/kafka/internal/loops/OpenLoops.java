package dev.throughline.kafka.internal.loops;

import dev.throughline.Propagator;
import dev.throughline.internal.foreign.Stacks;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * The open loops over one consumer's batches, of which it ends those that broke off. Kafka lets one
 * thread at a time poll or close the consumer; loops may run on any.
 */
public final class OpenLoops {
  private static final long NANOS_BETWEEN_ROUNDS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final int BUSY_WORKERS_IN_A_ROUND = 16;

  final Advice advice = new Advice();

  // Both are guarded by this. The workers stand in the order in which they will be looked at.
  private final Set<OpenLoop> ofPollers = new LinkedHashSet<>();
  private final Set<OpenLoop> ofWorkers = new LinkedHashSet<>();

  private @Nullable Boolean isReadAsHeaders;
  private long polls;
  private long lastBusyRound = System.nanoTime() - NANOS_BETWEEN_ROUNDS;

  /** Set while a wrapper polls, which has ended what should end. */
  public boolean isInWrappedPoll;

  /** Returns the batch for the application; see {@link PolledBatch#of}. */
  public <K, V> ConsumerRecords<K, V> deliver(
      ConsumerRecords<K, V> records, Propagator<Headers> propagator, boolean readNow) {
    return records.isEmpty()
        ? records
        : PolledBatch.of(
            records, new Poll(this, propagator, ++polls, Thread.currentThread()), readNow);
  }

  /**
   * Ends what a break or an exception has left, on any thread, as the consumer polls. A worker may
   * rightly be in mid-batch then, but not a thread that polled, unless this poll only keeps the
   * consumer in its group.
   *
   * @param isPaused null if the consumer cannot be asked
   */
  public void beforePoll(@Nullable Predicate<TopicPartition> isPaused) {
    Predicate<OpenLoop> isOver = loop -> isPaused == null || !loop.isKeepingAlive(isPaused);
    OpenLoop.abandonHere(loop -> loop.poll.loops() == this && isOver.test(loop));
    for (OpenLoop loop : pollers()) {
      if (isOver.test(loop)) {
        loop.abandon();
      }
    }
    if (System.nanoTime() - lastBusyRound >= NANOS_BETWEEN_ROUNDS) {
      lookAtWorkers(BUSY_WORKERS_IN_A_ROUND);
    }
  }

  /** As {@link #beforePoll}, for the last time. */
  public void beforeClose() {
    beforePoll(null);
    lookAtWorkers(Integer.MAX_VALUE);
  }

  /** Takes note that this thread's loops are about to break off. */
  public void beforeSeek() {
    for (OpenLoop loop : pollers()) {
      loop.rewound = true;
    }
  }

  /**
   * A worker never sees the next poll, and a framework that has caught the handler's exception goes
   * through the batch again. Either is a chance to be rid of a leftover early.
   */
  void beforeLoop(Poll poll) {
    boolean onWorker = Thread.currentThread() != poll.thread();
    OpenLoop.abandonHere(
        loop ->
            loop.poll.loops() == this
                && ((onWorker && loop.poll.number() < poll.number())
                    || loop.owner.isSpringsRecordLoop() // Spring nests no loops.
                    || !loop.owner.isRunning()));
  }

  /**
   * Whether Streams or Camel polls. Their adapters never see the record, and count by themselves.
   */
  boolean isReadAsHeaders() {
    if (isReadAsHeaders == null) {
      isReadAsHeaders =
          Stacks.has(
              at ->
                  at.getClassName().startsWith("org.apache.kafka.streams.")
                      || at.getClassName().startsWith("org.apache.camel.component.kafka."),
              false);
    }
    return isReadAsHeaders;
  }

  /** Each look stops the JVM for a moment, so a round ends after some that found nothing. */
  private void lookAtWorkers(int mostBusy) {
    int busy = 0;
    for (int left = workers(); left > 0 && busy < mostBusy; left--) {
      OpenLoop loop = nextWorker();
      if (loop != null && loop.owner.isRunningOn(loop.thread)) {
        busy++;
        lastBusyRound = System.nanoTime();
      } else if (loop != null) {
        loop.abandon();
      }
    }
  }

  private synchronized int workers() {
    return ofWorkers.size();
  }

  private synchronized @Nullable OpenLoop nextWorker() {
    OpenLoop first = ofWorkers.isEmpty() ? null : ofWorkers.iterator().next();
    if (first != null) {
      ofWorkers.remove(first);
      ofWorkers.add(first);
    }
    return first;
  }

  private synchronized List<OpenLoop> pollers() {
    return ofPollers.isEmpty() ? List.of() : List.copyOf(ofPollers);
  }

  synchronized void add(OpenLoop loop) {
    (loop.thread == loop.poll.thread() ? ofPollers : ofWorkers).add(loop);
  }

  synchronized void remove(OpenLoop loop) {
    (loop.thread == loop.poll.thread() ? ofPollers : ofWorkers).remove(loop);
  }
}
