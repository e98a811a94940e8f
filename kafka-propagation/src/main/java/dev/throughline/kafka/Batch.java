package dev.throughline.kafka;

import static java.util.Objects.requireNonNull;

import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.kafka.internal.loops.Caller;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** The contexts of one poll's records, each made when a loop first reaches it. */
final class Batch {
  /** A partition's records, and for each the hop of the last loop that reached it. */
  private static final class Slots {
    static final Slots NONE = new Slots(new Object[0]);

    final Object[] records;
    final @Nullable Hop[] hops;

    Slots(Object[] records) {
      this.records = records;
      hops = new Hop[records.length];
    }
  }

  private final Subscriber subscriber;
  private final Propagator<Headers> propagator;
  private final long number;
  private final Thread pollThread = Thread.currentThread();
  private final Map<TopicPartition, Slots> partitions = new LinkedHashMap<>();

  Batch(
      Subscriber subscriber,
      Propagator<Headers> propagator,
      long number,
      ConsumerRecords<?, ?> records) {
    this.subscriber = subscriber;
    this.propagator = propagator;
    this.number = number;
    for (TopicPartition partition : records.partitions()) {
      // Not an iterator or a stream, which another interceptor would take for the application's
      // loop.
      partitions.put(partition, new Slots(records.records(partition).toArray()));
    }
  }

  Subscriber subscriber() {
    return subscriber;
  }

  Thread pollThread() {
    return pollThread;
  }

  /** Who is iterating. */
  Caller caller() {
    return Caller.find(propagator.config().ownPackages());
  }

  /** Has the core remember each reading. The hops are let go, since their clocks start now. */
  void readAll() {
    for (Slots slots : partitions.values()) {
      for (Object record : slots.records) {
        Hop unused = Visit.receive(propagator, (ConsumerRecord<?, ?>) record);
      }
    }
  }

  /**
   * Begins a loop.
   *
   * @param first where in its partition the loop's first record is
   */
  Cursor beginLoop(int first) {
    boolean onWorker = Thread.currentThread() != pollThread;
    // A worker never sees the next poll, and a framework that has caught the handler's exception
    // goes through the batch again. Either is a chance to be rid of a leftover early.
    subscriber.endHere(visit -> (onWorker && visit.batch().number < number) || visit.isLeftOver());
    return new Cursor(first);
  }

  /** Follows one loop through the batch. Counting is far cheaper than an identity map. */
  final class Cursor {
    private Slots slots = Slots.NONE;
    private @Nullable TopicPartition partition;
    private int index;

    private Cursor(int first) {
      index = first;
    }

    Batch batch() {
      return Batch.this;
    }

    /** As {@link #inContext}, unless a framework calls, whose action may serve other records. */
    <R extends ConsumerRecord<?, ?>> Consumer<? super R> inContextIfHandler(
        Consumer<? super R> action) {
      Caller caller = caller();
      return subscriber.admit(caller, caller.isApplications()) ? this.<R>inContext(action) : action;
    }

    /** Runs each record's action as its whole hop, so an exception leaves nothing behind. */
    <R extends ConsumerRecord<?, ?>> Consumer<R> inContext(Consumer<? super R> action) {
      requireNonNull(action, "action");
      return record -> hopOf(record).run(() -> action.accept(record));
    }

    Hop hopOf(ConsumerRecord<?, ?> record) {
      if (!isNext(record)) {
        findPartitionOf(record);
        if (!isNext(record)) {
          // Another interceptor may iterate in an order of its own; the id is the same all the
          // same.
          index++;
          return Visit.receive(propagator, record);
        }
      }
      Hop first = slots.hops[index];
      Hop hop = first != null ? first.again() : Visit.receive(propagator, record);
      slots.hops[index++] = hop;
      return hop;
    }

    private boolean isNext(ConsumerRecord<?, ?> record) {
      return index < slots.records.length && slots.records[index] == record;
    }

    private void findPartitionOf(ConsumerRecord<?, ?> record) {
      TopicPartition found = new TopicPartition(record.topic(), record.partition());
      if (!found.equals(partition)) {
        index = partition == null ? index : 0;
        partition = found;
        slots = partitions.getOrDefault(found, Slots.NONE);
      }
    }
  }
}
