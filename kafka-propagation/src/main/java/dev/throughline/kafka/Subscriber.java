package dev.throughline.kafka;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/**
 * One consumer, as the owner of the batches that it returned and the scopes that they opened. Kafka
 * lets one thread at a time poll or close it; loops may run on any.
 */
final class Subscriber {
  private static final long NANOS_BETWEEN_LOOKS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Set<Visit> visits = ConcurrentHashMap.newKeySet();
  private long batches;

  /** When a look at another thread's stack last found a worker that was still in its loop. */
  private long lastIdleLook = System.nanoTime() - NANOS_BETWEEN_LOOKS;

  <K, V> ConsumerRecords<K, V> deliver(ConsumerRecords<K, V> records, ConsumerSettings settings) {
    if (records.isEmpty()) {
      return records;
    }
    Batch batch = new Batch(this, settings.propagator(), ++batches, records);
    if (settings.areOwn()) {
      // KafkaTrace.open(record) cannot know these settings, so it must find our reading instead.
      batch.readAll();
    }
    return ContextRecords.of(records, batch);
  }

  void began(Visit visit) {
    visits.add(visit);
  }

  void ended(Visit visit) {
    visits.remove(visit);
  }

  /** Ends what a break or an exception has left, on any thread, as the consumer polls. */
  void moveOn() {
    if (!visits.isEmpty()) {
      endLeftovers(System.nanoTime() - lastIdleLook >= NANOS_BETWEEN_LOOKS);
    }
  }

  /** As {@link #moveOn}, for the last time. */
  void close() {
    endLeftovers(true);
  }

  /**
   * A worker may rightly be in mid-batch while the consumer goes on; the thread that polled not.
   */
  private void endLeftovers(boolean lookAtWorkers) {
    for (Visit visit : visits) {
      if (visit.isOnThisThread() || visit.isOnPollThread()) {
        visit.abandon();
      } else if (lookAtWorkers) {
        if (visit.isStillInLoop()) {
          lastIdleLook = System.nanoTime();
        } else {
          visit.abandon();
        }
      }
    }
  }

  /** Ends those of this thread's scopes that {@code which} accepts. */
  void endHere(Predicate<Visit> which) {
    for (Visit visit : visits) {
      if (visit.isOnThisThread() && which.test(visit)) {
        visit.abandon();
      }
    }
  }
}
