package dev.throughline.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import dev.throughline.fixtures.Seen;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyConfig;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What Streams writes to the broker, with and without us. */
@Tag("kafka4")
class StreamsTransparencyTest extends TopicTest {
  private static final String US =
      """
      processor.wrapper.class=dev.throughline.kafka.TraceProcessorWrapper
      producer.interceptor.classes=dev.throughline.kafka.TraceProducerInterceptor
      """;

  @TempDir Path state;

  @Test
  void aChangelogAndTheStoreRestoredFromItAreAsWithoutUs() throws Exception {
    topic.write("A", "B");
    Seen bare = new Seen();
    try (KafkaStreams without = start("bare", "1", concatenates(bare), "");
        KafkaStreams with = start("ours", "1", concatenates(seen), US)) {
      assertThat(bare.take(2)).containsExactly("A=none", "AB=none");
      assertThat(seen.take(2)).as("through a repartition topic").containsExactly("A=A", "AB=B");
    }

    assertThat(changelog("ours")).hasSize(2).isEqualTo(changelog("bare"));

    topic.write("C");
    try (KafkaStreams elsewhere = start("ours", "2", concatenates(seen), US)) {
      assertThat(seen.take(1)).containsExactly("ABC=C");
    }
  }

  @Test
  void aSinkOrAnApplicationThatWritesToATopicOfThatNameStillSendsTheId() {
    topic.write("-");
    String name = topic.name + "-audit-changelog";

    try (KafkaStreams streams =
        start("sink", "1", in -> in.peek((key, value) -> Trace.setId("A")).to(name), US)) {
      assertThat(read(name, 1)).singleElement().asString().endsWith("[x-request-id=A]");
    }
    Trace.runWithId(
        "B",
        () -> Topic.send(topic.producer(Topic.PRODUCER), new ProducerRecord<>(name, 0, "k", "v")));

    assertThat(read(name, 2).get(1)).endsWith("[x-request-id=B]");
  }

  @Test
  void aRefusedIdAndItsFieldsGoNoFurtherWithOrWithoutAProcessorOnTheWay() throws Exception {
    topic.write(
        0,
        "v",
        List.of(Topic.header(Topic.ID, "peers"), Topic.header("baggage", "tenant=peers,other=1")));
    try (Topic processed = new Topic();
        Topic passed = new Topic();
        KafkaStreams streams =
            start(
                "edge",
                "1",
                in -> {
                  in.to(passed.name);
                  in.peek((key, value) -> seen.note(Seen.id())).to(processed.name);
                },
                US + "throughline.trust-inbound=false\nthroughline.fields=tenant")) {
      assertThat(Topic.headersOf(processed.read(1).get(0)))
          .containsExactlyInAnyOrder("x-request-id=" + seen.take(1).get(0), "baggage=other=1");
      assertThat(Topic.headersOf(passed.read(1).get(0)).toString())
          .matches("\\[baggage=other=1, x-request-id=[-0-9a-f]{36}]");
    }
  }

  private static Consumer<KStream<String, String>> concatenates(Seen seen) {
    return in ->
        in.groupBy((key, value) -> "all")
            .reduce(
                String::concat,
                Materialized.<String, String>as(Stores.inMemoryKeyValueStore("text"))
                    .withCachingDisabled())
            .toStream()
            .foreach((key, value) -> seen.at(value));
  }

  private List<String> changelog(String application) {
    return read(topic.name + application + "-text-changelog", 2);
  }

  private List<String> read(String name, int count) {
    var consumer = topic.member();
    consumer.assign(List.of(new TopicPartition(name, 0)));
    List<String> records = new ArrayList<>();
    while (records.size() < count) {
      for (ConsumerRecord<String, String> record : Topic.batch(consumer)) {
        records.add(
            "%s %s %d %s"
                .formatted(
                    record.key(), record.value(), record.timestamp(), Topic.headersOf(record)));
      }
    }
    return records;
  }

  private KafkaStreams start(
      String application,
      String machine,
      Consumer<KStream<String, String>> topology,
      String settings) {
    Properties properties = Topic.properties(settings);
    properties.put("application.id", topic.name + application);
    properties.put("state.dir", state.resolve(machine).toString());
    // A member that comes back under its old name need not wait for that one to time out.
    properties.put("main.consumer.group.instance.id", "only");
    properties.put("default.key.serde", Serdes.StringSerde.class);
    properties.put("default.value.serde", Serdes.StringSerde.class);
    StreamsBuilder builder = new StreamsBuilder(new TopologyConfig(new StreamsConfig(properties)));
    topology.accept(builder.stream(topic.name));
    KafkaStreams streams = new KafkaStreams(builder.build(), properties);
    streams.start();
    return streams;
  }
}
