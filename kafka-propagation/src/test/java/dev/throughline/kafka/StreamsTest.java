package dev.throughline.kafka;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import dev.throughline.fixtures.Seen;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyConfig;
import org.apache.kafka.streams.kstream.Branched;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("kafka4")
@SuppressWarnings("JavaLangClash")
class StreamsTest extends TopicTest {
  @TempDir Path state;

  private void run(Consumer<KStream<String, String>> topology, String... settings) {
    Properties properties = Topic.properties(settings);
    properties.put("application.id", topic.name + "-app");
    properties.put("state.dir", state.toString());
    properties.put("default.key.serde", Serdes.StringSerde.class);
    properties.put("default.value.serde", Serdes.StringSerde.class);
    properties.put("processor.wrapper.class", TraceProcessorWrapper.class.getName());
    properties.put("producer.interceptor.classes", TraceProducerInterceptor.class.getName());
    properties.put("consumer.interceptor.classes", TraceConsumerInterceptor.class.getName());
    StreamsBuilder builder = new StreamsBuilder(new TopologyConfig(new StreamsConfig(properties)));
    topology.accept(builder.stream(topic.name));
    topic.closeLater(new KafkaStreams(builder.build(), properties)).start();
  }

  @Test
  void everyStepSeesTheRecordInHandAndExactlyOnceCommits() throws Exception {
    topic.write("A", "-", "B");
    try (Topic out = new Topic()) {
      run(
          stream ->
              stream
                  .peek((key, value) -> Trace.put("first", Seen.id()))
                  .map((key, value) -> KeyValue.pair(key, value + " " + Seen.id()))
                  .split()
                  .branch(
                      (key, value) -> value.endsWith(Seen.id()),
                      Branched.withConsumer(
                          branch ->
                              branch
                                  .mapValues(value -> value + " " + Trace.get("first"))
                                  .to(out.name))),
          "processing.guarantee=exactly_once_v2");

      List<ConsumerRecord<String, String>> records = out.read(3);
      String made = Topic.headersOf(records.get(1)).get(0).substring(Topic.ID.length() + 1);
      assertThat(records)
          .extracting(ConsumerRecord::value)
          .containsExactly("A A A", "- " + made + " " + made, "B B B");
      assertThat(Topic.headersOf(records.get(2))).containsExactly("x-request-id=B");
      var group = topic.member("group.id=" + topic.name + "-app");
      await()
          .until(
              () ->
                  group.committed(Set.copyOf(topic.partitions())).values().stream()
                      .anyMatch(o -> o != null && o.offset() == 3));
    }
  }

  @Test
  void aRecordThatACacheLetsGoNeverGetsTheIdOfTheOneThatPushedItOut() throws Exception {
    Producer<String, String> producer = topic.producer();
    for (int i = 0; i < 40; i++) {
      List<Header> headers = i % 2 == 0 ? List.of(Topic.header(Topic.ID, "id" + i)) : List.of();
      Topic.send(producer, new ProducerRecord<>(topic.name, 0, "id" + i, "v".repeat(100), headers));
    }
    run(
        stream ->
            stream
                .groupByKey()
                .reduce((a, b) -> b, Materialized.as(Stores.inMemoryKeyValueStore("latest")))
                .toStream()
                .foreach((key, value) -> seen.at(key)),
        "statestore.cache.max.bytes=1000",
        "commit.interval.ms=1000");

    List<String> notes = seen.take(40);
    for (int i = 0; i < 40; i++) {
      assertThat(notes.get(i)).matches("id" + i + "=" + (i % 2 == 0 ? "id" + i : "[-0-9a-f]{36}"));
    }
    assertThat(notes.stream().map(note -> note.substring(note.indexOf('='))))
        .doesNotHaveDuplicates();
  }

  @Test
  void aPunctuatorHasNoIdAndAHeldRecordKeepsItsOwn() throws Exception {
    topic.write("A", "B");
    run(stream -> stream.process(HoldsOneBack::new).foreach((key, value) -> seen.at(value)));
    assertThat(seen.take(3)).containsExactly("A=A", "punctuator=none", "B=B");
  }

  /** Forwards each record when the next comes, and the last from a punctuator. */
  private final class HoldsOneBack extends ContextualProcessor<String, String, String, String> {
    private Record<String, String> held;

    @Override
    public void init(ProcessorContext<String, String> context) {
      super.init(context);
      context.schedule(
          Duration.ofMillis(50),
          PunctuationType.WALL_CLOCK_TIME,
          time -> {
            if (held != null && held.value().equals("B")) {
              seen.at("punctuator");
              context.forward(held);
              held = null;
            }
          });
    }

    @Override
    public void process(Record<String, String> record) {
      if (held != null) {
        context().forward(held);
      }
      held = record;
    }
  }
}
