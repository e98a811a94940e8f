package dev.throughline.kafka;

import dev.throughline.kafka.internal.loops.Caller;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One consumer, as the owner of the batches that it returned and the scopes that they opened. Kafka
 * lets one thread at a time poll or close it; loops may run on any.
 */
final class Subscriber {
  private static final long NANOS_BETWEEN_LOOKS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Set<Visit> visits = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean warned = new AtomicBoolean();
  private volatile boolean hadHandler;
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

  /** Returns {@code isHandler}, and warns of a loop without ids unless handlers do get theirs. */
  boolean admit(Caller loop, boolean isHandler) {
    if (isHandler) {
      noteHandler();
    } else if (!hadHandler && !warned.get()) {
      warn(loop, "may not handle each record before it takes the next", loop.remedy());
    }
    return isHandler;
  }

  void noteHandler() {
    hadHandler = true;
  }

  void warnOfThreadChange(Caller loop) {
    warn(loop, "has moved to another thread", loop.remedy());
  }

  private void warn(Caller loop, String cause, @Nullable String remedy) {
    if (remedy != null && warned.compareAndSet(false, true)) {
      LoggerFactory.getLogger("dev.throughline")
          .warn(
              "The loop over this consumer's records in {} {}, so it sets no id. To get the ids,"
                  + " {}; see docs/frameworks.md. This is logged once for each consumer.",
              loop,
              cause,
              remedy);
    }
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
    if (visits.isEmpty()) {
      return;
    }
    for (Visit visit : visits) {
      if (visit.isOnThisThread() && which.test(visit)) {
        visit.abandon();
      }
    }
  }
}
