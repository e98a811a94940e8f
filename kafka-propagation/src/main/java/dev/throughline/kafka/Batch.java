package dev.throughline.kafka;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The contexts of one poll's records, each made when a loop first reaches it. */
final class Batch {
  private static final @Nullable Visit[] NO_VISITS = {};

  private final Subscriber subscriber;
  private final long number;
  private final Thread pollThread = Thread.currentThread();
  private final Map<TopicPartition, @Nullable Visit[]> visits = new HashMap<>();

  Batch(Subscriber subscriber, long number, ConsumerRecords<?, ?> records) {
    this.subscriber = subscriber;
    this.number = number;
    for (TopicPartition partition : records.partitions()) {
      visits.put(partition, new Visit[records.records(partition).size()]);
    }
  }

  Subscriber subscriber() {
    return subscriber;
  }

  long number() {
    return number;
  }

  void readAll(ConsumerRecords<?, ?> records) {
    for (TopicPartition partition : records.partitions()) {
      Cursor cursor = new Cursor(0);
      // Not an iterator or a stream, which another interceptor would take for the application's
      // loop.
      for (Object record : records.records(partition).toArray()) {
        cursor.visit((ConsumerRecord<?, ?>) record);
      }
    }
  }

  /**
   * Begins a loop.
   *
   * @param first where in its partition the loop's first record is
   */
  Cursor beginLoop(int first) {
    if (Thread.currentThread() != pollThread) {
      // A worker never sees the next poll, so this is its chance to be rid of what it left before.
      subscriber.endLeftoversBefore(number);
    }
    return new Cursor(first);
  }

  /** Follows one loop through the batch. Counting is far cheaper than an identity map. */
  final class Cursor {
    private @Nullable Visit[] partitionVisits = NO_VISITS;
    private @Nullable TopicPartition partition;
    private int index;

    private Cursor(int first) {
      index = first;
    }

    @CanIgnoreReturnValue
    Visit visit(ConsumerRecord<?, ?> record) {
      if (partition == null
          || partition.partition() != record.partition()
          || !partition.topic().equals(record.topic())) {
        index = partition == null ? index : 0;
        partition = new TopicPartition(record.topic(), record.partition());
        partitionVisits = visits.getOrDefault(partition, NO_VISITS);
      }
      int place = index++;
      Visit known = place < partitionVisits.length ? partitionVisits[place] : null;
      if (known != null && known.record() == record) {
        return known;
      }
      // Another interceptor may iterate in an order of its own; the id is the same all the same.
      Visit visit = new Visit(Batch.this, record, Visit.receive(subscriber.propagator(), record));
      if (place < partitionVisits.length) {
        partitionVisits[place] = visit;
      }
      return visit;
    }
  }
}
