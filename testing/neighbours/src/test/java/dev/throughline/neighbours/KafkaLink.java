package dev.throughline.neighbours;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.brokers.KafkaBroker;
import dev.throughline.kafka.TraceConsumerInterceptor;
import dev.throughline.kafka.TraceProducerInterceptor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A topic of its own, with one producer and one consumer. */
final class KafkaLink implements Link {
  final String topic = "link-" + UUID.randomUUID();

  private final Producer<String, String> producer;
  private final Consumer<String, String> consumer;

  /** Has our interceptors and nothing else. */
  static KafkaLink withOurs(Map<String, String> settings) throws Exception {
    Map<String, Object> producing = new HashMap<>(settings);
    producing.put("interceptor.classes", TraceProducerInterceptor.class.getName());
    Map<String, Object> consuming = new HashMap<>(settings);
    consuming.put("interceptor.classes", TraceConsumerInterceptor.class.getName());
    return new KafkaLink(newProducer(producing), newConsumer(consuming));
  }

  static Producer<String, String> newProducer(Map<String, ?> settings) {
    return new KafkaProducer<>(
        connecting(settings), new StringSerializer(), new StringSerializer());
  }

  static Consumer<String, String> newConsumer(Map<String, ?> settings) {
    return new KafkaConsumer<>(
        connecting(settings), new StringDeserializer(), new StringDeserializer());
  }

  private static Map<String, Object> connecting(Map<String, ?> settings) {
    Map<String, Object> all = new HashMap<>(settings);
    all.put("bootstrap.servers", KafkaBroker.shared().bootstrapServers());
    all.put("linger.ms", 0);
    all.put("fetch.max.wait.ms", 50);
    all.put("max.poll.records", 1);
    return all;
  }

  KafkaLink(Producer<String, String> producer, Consumer<String, String> consumer) throws Exception {
    this.producer = producer;
    this.consumer = consumer;
    try (Admin admin = Admin.create(connecting(Map.of()))) {
      admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1))).all().get();
    }
    var partition = new TopicPartition(topic, 0);
    consumer.assign(List.of(partition));
    consumer.seek(partition, 0);
    // Returns once the partition has a leader that can take a write.
    consumer.endOffsets(List.of(partition));
  }

  @Override
  public void send() throws Exception {
    producer.send(new ProducerRecord<>(topic, "body")).get();
  }

  @Override
  public Arrival receive() {
    List<Arrival> arrivals = new ArrayList<>();
    for (var record : consumer.poll(PATIENCE)) {
      Map<String, List<String>> headers = new HashMap<>();
      for (var header : record.headers()) {
        headers
            .computeIfAbsent(header.key(), unused -> new ArrayList<>())
            .add(new String(header.value(), UTF_8));
      }
      arrivals.add(Arrival.here(headers));
    }
    assertThat(arrivals).hasSize(1);
    return arrivals.get(0);
  }

  @Override
  public void close() {
    producer.close();
    consumer.close();
  }
}
