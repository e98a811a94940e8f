package dev.throughline.kafka;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * A batch whose loops put each record's context in place. All else is the original's, which may be
 * another interceptor's subclass. Streams set nothing: they may stop early or run on other threads.
 */
final class ContextRecords<K, V> extends ConsumerRecords<K, V> {
  private static final boolean HAS_NEXT_OFFSETS =
      Stream.of(ConsumerRecords.class.getMethods())
          .anyMatch(m -> m.getName().equals("nextOffsets"));

  private final ConsumerRecords<K, V> records;
  private final Batch batch;

  // The only constructor of Kafka 3, and one that Kafka 4 means to remove.
  @SuppressWarnings({"deprecation", "removal"})
  private ContextRecords(ConsumerRecords<K, V> records, Batch batch) {
    super(byPartition(records));
    this.records = records;
    this.batch = batch;
  }

  private ContextRecords(
      ConsumerRecords<K, V> records, Batch batch, Map<TopicPartition, OffsetAndMetadata> offsets) {
    super(byPartition(records), offsets);
    this.records = records;
    this.batch = batch;
  }

  static <K, V> ContextRecords<K, V> of(ConsumerRecords<K, V> records, Batch batch) {
    // nextOffsets() asks the original each time, because asking it early could log an error.
    return HAS_NEXT_OFFSETS
        ? new ContextRecords<>(records, batch, Map.of())
        : new ContextRecords<>(records, batch);
  }

  /** Given to the superclass so that a method which a later Kafka adds still finds the records. */
  private static <K, V> Map<TopicPartition, List<ConsumerRecord<K, V>>> byPartition(
      ConsumerRecords<K, V> records) {
    Map<TopicPartition, List<ConsumerRecord<K, V>>> lists = new LinkedHashMap<>();
    for (TopicPartition partition : records.partitions()) {
      lists.put(partition, records.records(partition));
    }
    return lists;
  }

  Subscriber subscriber() {
    return batch.subscriber();
  }

  @Override
  public Iterator<ConsumerRecord<K, V>> iterator() {
    return new ContextIterator<>(records.iterator(), batch.beginLoop(0));
  }

  @Override
  public void forEach(Consumer<? super ConsumerRecord<K, V>> action) {
    records.forEach(batch.beginLoop(0).inContextIfHandler(action));
  }

  @Override
  public Spliterator<ConsumerRecord<K, V>> spliterator() {
    return records.spliterator();
  }

  @Override
  public List<ConsumerRecord<K, V>> records(TopicPartition partition) {
    return new ContextList<>(records.records(partition), batch, 0);
  }

  @Override
  public Iterable<ConsumerRecord<K, V>> records(String topic) {
    return new TopicRecords<>(records.records(topic), batch);
  }

  @Override
  public Set<TopicPartition> partitions() {
    return records.partitions();
  }

  @Override
  public int count() {
    return records.count();
  }

  @Override
  public boolean isEmpty() {
    return records.isEmpty();
  }

  @Override
  public String toString() {
    return records.toString();
  }

  @Override
  public Map<TopicPartition, OffsetAndMetadata> nextOffsets() {
    return records.nextOffsets();
  }

  private record TopicRecords<K, V>(Iterable<ConsumerRecord<K, V>> records, Batch batch)
      implements Iterable<ConsumerRecord<K, V>> {
    @Override
    public Iterator<ConsumerRecord<K, V>> iterator() {
      return new ContextIterator<>(records.iterator(), batch.beginLoop(0));
    }

    @Override
    public void forEach(Consumer<? super ConsumerRecord<K, V>> action) {
      records.forEach(batch.beginLoop(0).inContextIfHandler(action));
    }

    @Override
    public Spliterator<ConsumerRecord<K, V>> spliterator() {
      return records.spliterator();
    }
  }
}
