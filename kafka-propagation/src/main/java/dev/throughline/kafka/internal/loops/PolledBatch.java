package dev.throughline.kafka.internal.loops;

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
public final class PolledBatch<K, V> extends ConsumerRecords<K, V> {
  private static final boolean HAS_NEXT_OFFSETS =
      Stream.of(ConsumerRecords.class.getMethods())
          .anyMatch(m -> m.getName().equals("nextOffsets"));

  private final ConsumerRecords<K, V> records;
  private final Poll poll;
  private final Map<TopicPartition, PolledPartition<K, V>> partitions = new LinkedHashMap<>();

  // The only constructor of Kafka 3, and one that Kafka 4 means to remove.
  @SuppressWarnings({"deprecation", "removal"})
  private PolledBatch(
      Map<TopicPartition, List<ConsumerRecord<K, V>>> lists,
      ConsumerRecords<K, V> records,
      Poll poll) {
    super(lists);
    this.records = records;
    this.poll = poll;
  }

  // nextOffsets() asks the original each time, because asking it early could log an error.
  private PolledBatch(
      ConsumerRecords<K, V> records,
      Map<TopicPartition, List<ConsumerRecord<K, V>>> lists,
      Poll poll) {
    super(lists, Map.of());
    this.records = records;
    this.poll = poll;
  }

  /**
   * Wraps what a consumer has polled.
   *
   * @param readNow whether the settings are ones that {@code KafkaTrace.open(record)} cannot know,
   *     so that it must find our reading instead
   */
  static <K, V> PolledBatch<K, V> of(ConsumerRecords<K, V> records, Poll poll, boolean readNow) {
    // Given to the superclass so that a method which a later Kafka adds still finds the records.
    Map<TopicPartition, List<ConsumerRecord<K, V>>> lists = new LinkedHashMap<>();
    for (TopicPartition partition : records.partitions()) {
      lists.put(partition, records.records(partition));
    }
    PolledBatch<K, V> batch =
        HAS_NEXT_OFFSETS
            ? new PolledBatch<>(records, lists, poll)
            : new PolledBatch<>(lists, records, poll);
    lists.forEach((name, list) -> batch.partitions.put(name, new PolledPartition<>(list, poll)));
    if (readNow) {
      batch.partitions.values().forEach(PolledPartition::readAll);
    }
    return batch;
  }

  /** Those of the consumer that polled it. */
  public OpenLoops loops() {
    return poll.loops();
  }

  @Override
  public Iterator<ConsumerRecord<K, V>> iterator() {
    return new Loop<>(records.iterator(), new Position(poll, partitions));
  }

  @Override
  public void forEach(Consumer<? super ConsumerRecord<K, V>> action) {
    records.forEach(new Position(poll, partitions).inContextIfHandler(action));
  }

  @Override
  public Spliterator<ConsumerRecord<K, V>> spliterator() {
    return records.spliterator();
  }

  @Override
  public List<ConsumerRecord<K, V>> records(TopicPartition partition) {
    List<ConsumerRecord<K, V>> list = partitions.get(partition);
    return list != null ? list : records.records(partition);
  }

  @Override
  public Iterable<ConsumerRecord<K, V>> records(String topic) {
    Map<TopicPartition, PolledPartition<K, V>> ofTopic = new LinkedHashMap<>(partitions);
    ofTopic.keySet().removeIf(partition -> !partition.topic().equals(topic));
    return new OfTopic<>(records.records(topic), poll, ofTopic);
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

  private record OfTopic<K, V>(
      Iterable<ConsumerRecord<K, V>> records,
      Poll poll,
      Map<TopicPartition, PolledPartition<K, V>> partitions)
      implements Iterable<ConsumerRecord<K, V>> {
    @Override
    public Iterator<ConsumerRecord<K, V>> iterator() {
      return new Loop<>(records.iterator(), new Position(poll, partitions));
    }

    @Override
    public void forEach(Consumer<? super ConsumerRecord<K, V>> action) {
      records.forEach(new Position(poll, partitions).inContextIfHandler(action));
    }

    @Override
    public Spliterator<ConsumerRecord<K, V>> spliterator() {
      return records.spliterator();
    }
  }
}
