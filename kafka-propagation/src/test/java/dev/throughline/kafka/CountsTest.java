package dev.throughline.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.Diagnostics;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.fixtures.LogLines;
import dev.throughline.internal.diagnostics.Places;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyConfig;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CountsTest extends TopicTest {
  private final LogLines log = new LogLines();
  private Map<String, Long> before = Diagnostics.counts();

  @BeforeEach
  void forgetPlaces() {
    Places.reset();
  }

  @AfterEach
  void stopListening() {
    log.close();
  }

  /** The counts that have grown since the last call. */
  private Map<String, Long> grown() {
    Map<String, Long> now = Diagnostics.counts();
    Map<String, Long> grown = new TreeMap<>();
    now.forEach(
        (key, count) -> {
          long more = count - before.getOrDefault(key, 0L);
          if (more > 0 && key.matches("kafka[.](sent|received|loops).*")) {
            grown.put(key.substring(key.lastIndexOf('.') + 1), more);
          }
        });
    before = now;
    return grown;
  }

  private static final String PLAIN =
      "interceptor.classes=dev.throughline.kafka.TraceConsumerInterceptor";
  private static final String OWN = PLAIN + "\nthroughline.fields=tenant";

  private ProducerRecord<String, String> record() {
    return new ProducerRecord<>(topic.name, "value");
  }

  private static void open(ConsumerRecord<?, ?> record) {
    try (Scope scope = KafkaTrace.open(record)) {
      assertThat(Trace.currentId()).isNotNull();
    }
  }

  @Test
  void aSendCountsOnceHoweverManyWriteItsId() {
    var wrapped = KafkaTrace.wrap(topic.producer(Topic.PRODUCER));
    try (Scope scope = Trace.open("A")) {
      Topic.send(wrapped, KafkaTrace.stamp(record()));
      Topic.send(wrapped, record());
      Topic.send(wrapped, KafkaTrace.stamp(record()));
      Topic.send(KafkaTrace.wrap(topic.producer()), record());
    }
    Topic.send(wrapped, KafkaTrace.stamp(record()));

    assertThat(grown()).isEqualTo(Map.of("in-request", 4L, "outside-request", 1L));
    assertThat(Diagnostics.report())
        .contains("kafka: TraceProducerInterceptor", "kafka: KafkaTrace.wrap(producer)");
  }

  @Test
  void theWarningHasTheIdThatGoesOutAfterAGuessIsTakenBack() {
    var wrapped = KafkaTrace.wrap(topic.producer(Topic.PRODUCER, "throughline.header=x-own"));
    for (int i = 0; i < 2; i++) {
      Places.reset();
      Topic.send(wrapped, record());
    }

    assertThat(grown()).isEqualTo(Map.of("outside-request", 2L));
    assertThat(topic.read(2).stream().flatMap(sent -> Topic.headersOf(sent).stream()).toList())
        .isEqualTo(
            log.containing("Sent outside").stream().map(line -> "x-own=" + line.id()).toList());
  }

  @Test
  void failReachesTheCaller() {
    var producer = topic.producer(Topic.PRODUCER, "throughline.on-missing-id=fail");
    for (var each : List.of(producer, KafkaTrace.wrap(producer))) {
      assertThatThrownBy(() -> Topic.send(each, record())).hasMessageContaining("Sent outside");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", PLAIN, OWN})
  void aRecordCountsOnceHoweverOftenItIsRead(String setUp) {
    topic.write("A", "B");
    topic.write(0, "other", List.of(Topic.header("x-flow-id", "C")));
    var consumer = topic.consumer(setUp);
    for (int read = 0; read < 3; ) {
      var batch = Topic.batch(consumer);
      read += batch.count();
      open(batch.records(topic.partitions().get(0)).get(0));
      for (var record : batch) {
        CompletableFuture.runAsync(() -> open(record)).join();
        open(record);
      }
      KafkaTrace.forEach(batch, CountsTest::open);
    }

    assertThat(grown()).isEqualTo(Map.of("with-id", 2L, "without-id", 1L));
    assertThat(log.containing("Received without an id"))
        .singleElement()
        .asString()
        .contains(topic.name);
    assertThat(log.containing("but has x-flow-id")).hasSize(1);
  }

  @Test
  void aRecordThatIsOpenedManyPollsLaterCountsOnce() {
    topic.write("A B C D E F G H I J K L".split(" ", -1));
    var consumer = topic.consumer(Topic.CONSUMER, "max.poll.records=1");
    List<ConsumerRecord<String, String>> waiting = new ArrayList<>();
    while (waiting.size() < 12) {
      for (var record : Topic.batch(consumer)) {
        waiting.add(record);
      }
    }
    waiting.forEach(CountsTest::open);

    assertThat(grown()).isEqualTo(Map.of("with-id", 12L));
  }

  @Test
  void aLoopThatMovesToAnotherThreadIsCountedAndNamed() {
    topic.write("A");
    var each = Topic.batch(topic.consumer(Topic.CONSUMER)).iterator();
    CompletableFuture.runAsync(() -> assertThat(each.next().value()).isEqualTo("A")).join();

    assertThat(grown()).containsEntry("without-ids", 1L);
    assertThat(Diagnostics.report()).contains("A loop over Kafka records sets no id");
  }

  @Test
  @Tag("kafka4")
  void streamsCountsEachInputOnce(@TempDir Path state) throws Exception {
    topic.write("A", "-", "B");
    Properties properties = Topic.properties("consumer." + OWN, "commit.interval.ms=100");
    properties.put("application.id", topic.name + "-app");
    properties.put("state.dir", state.toString());
    properties.put("default.key.serde", Serdes.StringSerde.class);
    properties.put("default.value.serde", Serdes.StringSerde.class);
    properties.put("processor.wrapper.class", TraceProcessorWrapper.class.getName());
    StreamsBuilder builder = new StreamsBuilder(new TopologyConfig(new StreamsConfig(properties)));
    var input = builder.<String, String>stream(topic.name);
    input.foreach((key, value) -> {});
    input
        .groupByKey()
        .reduce((a, b) -> b, Materialized.as(Stores.inMemoryKeyValueStore("last")))
        .toStream()
        .filter((key, value) -> value.equals("B"))
        .foreach((key, value) -> seen.at(value));
    topic.closeLater(new KafkaStreams(builder.build(), properties)).start();

    assertThat(seen.take(1)).containsExactly("B=B");
    assertThat(grown()).containsEntry("with-id", 2L).containsEntry("without-id", 1L);
  }
}
