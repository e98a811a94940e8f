package dev.throughline.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.LoggedContract;
import dev.throughline.fixtures.Seen;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * The interceptors, set up from properties, on one topic that each message is read from at once.
 */
class KafkaContractTest extends LoggedContract {
  private static Topic topic;
  private static long next;

  @BeforeAll
  static void createTopic() {
    topic = new Topic();
  }

  @AfterAll
  static void closeTopic() {
    topic.close();
  }

  @Override
  protected void receive(TraceConfig config, Map<String, String> headers, Runnable handler) {
    receive(config, toHeaders(headers), handler);
  }

  private static void receive(TraceConfig config, List<Header> headers, Runnable handler) {
    topic.write(0, "v", headers);
    try (Consumer<String, String> consumer = atNextRecord(properties(Topic.CONSUMER, config))) {
      for (ConsumerRecord<String, String> record : Topic.batch(consumer)) {
        assertThat(record.headers()).containsExactlyElementsOf(headers);
        handler.run();
      }
    }
  }

  @Override
  protected List<Map.Entry<String, String>> send(TraceConfig config, Map<String, String> headers) {
    try (Producer<String, String> producer =
        new KafkaProducer<>(
            properties(Topic.PRODUCER, config), new StringSerializer(), new StringSerializer())) {
      Topic.send(producer, new ProducerRecord<>(topic.name, 0, "k", "v", toHeaders(headers)));
    }
    try (Consumer<String, String> consumer = atNextRecord(Topic.properties())) {
      return Stream.of(Topic.batch(consumer).iterator().next().headers().toArray())
          .map(header -> Map.entry(header.key(), new String(header.value(), UTF_8)))
          .toList();
    }
  }

  @Test
  void anExcludedTopicGetsNothingOfOursEvenThroughAWrapperThatGuessed() {
    TraceConfig config = TraceConfig.builder().exclude(topic.name).build();
    assertThat(send(config, Map.of(Topic.ID, "not valid")))
        .containsExactly(Map.entry(Topic.ID, "not valid"));
    ProducerRecord<String, String> record = new ProducerRecord<>(topic.name, 0, "k", "v");
    assertThat(KafkaTrace.stamp(record, config).headers()).isEmpty();
    for (boolean intercepted : List.of(true, false)) {
      Producer<String, String> bare =
          new KafkaProducer<>(
              intercepted ? properties(Topic.PRODUCER, config) : Topic.properties(),
              new StringSerializer(),
              new StringSerializer());
      try (Producer<String, String> producer =
              intercepted ? KafkaTrace.wrap(bare) : KafkaTrace.wrap(bare, config);
          Scope request = Trace.open("ours")) {
        Topic.send(producer, record);
      }
      try (Consumer<String, String> consumer = atNextRecord(Topic.properties())) {
        assertThat(Topic.batch(consumer).iterator().next().headers()).isEmpty();
      }
    }
  }

  @Test
  void rawBytesGiveANewId() {
    byte[] raw = HexFormat.of().parseHex("5816e2d36b9043be8738f6e1b2654f39");
    Seen seen = new Seen();
    receive(
        TraceConfig.defaults(),
        List.of(new RecordHeader(Topic.ID, raw)),
        () -> seen.note(Seen.id()));
    assertThat(seen.all()).singleElement().asString().matches("[-0-9a-f]{36}");
  }

  private static Consumer<String, String> atNextRecord(Properties properties) {
    properties.put("fetch.max.wait.ms", "0");
    Consumer<String, String> consumer =
        new KafkaConsumer<>(properties, new StringDeserializer(), new StringDeserializer());
    consumer.assign(topic.partitions());
    consumer.seek(topic.partitions().get(0), next++);
    return consumer;
  }

  private static Properties properties(String interceptor, TraceConfig config) {
    Properties properties = Topic.properties(interceptor, "enable.idempotence=false");
    properties.put("throughline.trust-inbound", config.trustInbound());
    properties.put("throughline.also-write", config.alsoWrite());
    properties.put("throughline.exclude", config.exclude());
    properties.put("throughline.generator", config.generator());
    properties.put("throughline.hop-listeners", config.hopListeners());
    properties.put(
        "throughline.fields",
        config.fields().entrySet().stream()
            .map(field -> field.getValue().equals("baggage") ? field.getKey() : field.toString())
            .toList());
    return properties;
  }

  private static List<Header> toHeaders(Map<String, String> headers) {
    return headers.entrySet().stream().map(h -> Topic.header(h.getKey(), h.getValue())).toList();
  }
}
