package dev.throughline.brokers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.KafkaShareConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KafkaBrokerTest {
  private final KafkaBroker broker = KafkaBroker.shared();
  private final String topic = "topic-" + UUID.randomUUID();

  @ParameterizedTest
  @ValueSource(strings = {"classic", "consumer"})
  void committedRecordReachesAGroup(String protocol) {
    try (var producer =
        new KafkaProducer<String, String>(settings(Map.of("transactional.id", topic)))) {
      producer.initTransactions();
      producer.beginTransaction();
      var unused = producer.send(new ProducerRecord<>(topic, "hello"));
      producer.commitTransaction();
    }
    assertThat(consume(protocol)).containsExactly("hello");
  }

  @Test
  void recordReachesAShareGroup() {
    try (var producer = new KafkaProducer<String, String>(settings(Map.of()));
        var consumer =
            new KafkaShareConsumer<String, String>(settings(Map.of("group.id", topic)))) {
      consumer.subscribe(List.of(topic));
      // A share group starts at the end of the topic, so keep sending until it has joined.
      List<String> values =
          firstValues(
              timeout -> {
                var unused = producer.send(new ProducerRecord<>(topic, "hello"));
                return consumer.poll(timeout);
              });
      assertThat(values).containsOnly("hello");
    }
  }

  @Test
  void restartKeepsThePortAndTheData() throws Exception {
    assumeTrue(broker.canRestart(), "Leave out -Dbrokers, so that the test can restart its broker");
    try (var producer = new KafkaProducer<String, String>(settings(Map.of()))) {
      producer.send(new ProducerRecord<>(topic, "before")).get();
    }
    broker.restart();
    assertThat(consume("classic")).containsExactly("before");
  }

  private List<String> consume(String protocol) {
    var group =
        Map.of(
            "group.id",
            topic,
            "group.protocol",
            protocol,
            "auto.offset.reset",
            "earliest",
            "isolation.level",
            "read_committed");
    try (var consumer = new KafkaConsumer<String, String>(settings(group))) {
      consumer.subscribe(List.of(topic));
      return firstValues(consumer::poll);
    }
  }

  private static List<String> firstValues(
      Function<Duration, ConsumerRecords<String, String>> poll) {
    List<String> values = new ArrayList<>();
    await()
        .pollInSameThread()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> {
              poll.apply(Duration.ofMillis(100)).forEach(record -> values.add(record.value()));
              return !values.isEmpty();
            });
    return values;
  }

  private Map<String, Object> settings(Map<String, String> extra) {
    Map<String, Object> settings = new HashMap<>(extra);
    settings.put("bootstrap.servers", broker.bootstrapServers());
    settings.put("key.serializer", StringSerializer.class);
    settings.put("value.serializer", StringSerializer.class);
    settings.put("key.deserializer", StringDeserializer.class);
    settings.put("value.deserializer", StringDeserializer.class);
    return settings;
  }
}
