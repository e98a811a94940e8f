package dev.throughline.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;

/** A topic without a network: what is sent is the next poll's batch. */
final class MemoryTopic {
  static final String NAME = "orders";

  private static final TopicPartition PARTITION = new TopicPartition(NAME, 0);
  private static final RecordMetadata SENT = new RecordMetadata(PARTITION, 0, 0, 0, 0, 0);
  private static final Future<RecordMetadata> DONE = CompletableFuture.completedFuture(SENT);

  private List<ConsumerRecord<String, String>> waiting = new ArrayList<>();

  /**
   * Keeps the JIT from removing the application's record, which it could not with a real client.
   */
  @SuppressWarnings("UnusedVariable")
  private @Nullable Object lastGiven;

  /** A producer that calls its interceptor where Kafka's would. */
  Producer<String, String> producer(UnaryOperator<ProducerRecord<String, String>> interceptor) {
    return new MockProducer<>() {
      @Override
      @SuppressWarnings("UnsynchronizedOverridesSynchronized")
      public Future<RecordMetadata> send(
          ProducerRecord<String, String> given, @Nullable Callback callback) {
        lastGiven = given;
        ProducerRecord<String, String> record = interceptor.apply(given);
        Headers headers = new RecordHeaders(record.headers().toArray());
        waiting.add(
            new ConsumerRecord<>(
                NAME,
                0,
                waiting.size(),
                0,
                TimestampType.CREATE_TIME,
                0,
                0,
                record.key(),
                record.value(),
                headers,
                Optional.empty()));
        if (callback != null) {
          callback.onCompletion(SENT, null);
        }
        return DONE;
      }

      @Override
      @SuppressWarnings("UnsynchronizedOverridesSynchronized")
      public Future<RecordMetadata> send(ProducerRecord<String, String> record) {
        return send(record, null);
      }
    };
  }

  /** A consumer that calls its interceptor where Kafka's would. */
  Consumer<String, String> consumer(UnaryOperator<ConsumerRecords<String, String>> interceptor) {
    return new MockConsumer<>("earliest") {
      @Override
      @SuppressWarnings("UnsynchronizedOverridesSynchronized")
      public ConsumerRecords<String, String> poll(Duration timeout) {
        var records = new ConsumerRecords<>(Map.of(PARTITION, waiting), Map.of());
        waiting = new ArrayList<>(waiting.size());
        return interceptor.apply(records);
      }
    };
  }
}
