package dev.throughline.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.foreign.Part;
import dev.throughline.kafka.internal.foreign.KafkaNames;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.kstream.JoinWindows;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.kstream.future.OneBehind;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.jdk.javaapi.CollectionConverters;

/** What happens when a library renames something. Each record's value is its request's id. */
class RegisterTest {
  private static final Duration TEN = Duration.ofSeconds(10);
  private static final JoinWindows NEAR = JoinWindows.ofTimeDifferenceWithNoGrace(TEN);

  @TempDir Path folder;

  @Test
  void everyNameResolvesWhereItsLibraryIsAndNothingIsWarnedOf() {
    try (LogLines log = new LogLines()) {
      for (Part part : KafkaNames.REGISTER.parts()) {
        part.takeAway(null);
        assertThat(part.works()).as("%s", part).isTrue();
      }
      assertThat(log.containing("cannot use")).isEmpty();
    }
    assertThat(KafkaNames.SENDERS.isLibraryThere()).isTrue();
  }

  @Test
  void ourHeaderEqualsOneThatKafkaMakes() {
    var interceptor = new TraceProducerInterceptor<String, String>();
    Header expected = new RecordHeader(Topic.ID, "A".getBytes(UTF_8));
    var invalid = new ProducerRecord<String, String>("t", "v");
    invalid.headers().add(Topic.ID, "not valid".getBytes(UTF_8));

    for (var record : List.of(new ProducerRecord<String, String>("t", "v"), invalid)) {
      var sent = Trace.callWithId("A", () -> interceptor.onSend(record));
      assertThat(expected).isEqualTo(sent.headers().lastHeader(Topic.ID));
    }
  }

  @Test
  @Tag("kafka4")
  void withoutAnOperatorsNameIdsEndAtStoresAndNoLateResultBorrowsOne() throws Exception {
    takeEachAway(
        KafkaNames.OPERATORS,
        () -> {
          Seen seen = new Seen();
          try (var driver =
              start(
                  builder -> {
                    KStream<String, String> in = builder.stream("in");
                    in.foreach((key, value) -> seen.at("plain " + value));
                    closedWindows(in).toTable().toStream().to("out");
                    leftJoin(builder, in).foreach((key, value) -> seen.at("join " + value));
                  })) {
            send(driver, "in", "A", 20);
            send(driver, "in", "B", 90);
            send(driver, "right", "C", 91);
            driver
                .createOutputTopic("out", new StringDeserializer(), new StringDeserializer())
                .readRecordsToList()
                .forEach(r -> seen.note("window " + r.value() + List.of(r.headers().toArray())));
          }
          return seen.all();
        },
        List.of("plain A=A", "plain B=B", "join A=none", "join B=C", "window A[]"),
        List.of("plain A=A", "plain B=B", "join A=none", "join B=none", "window A[]"));
  }

  @Test
  @Tag("kafka4")
  void withoutALateEmittersNameAStragglerLosesItsIdAndLendsItToNobody() throws Exception {
    takeEachAway(
        KafkaNames.LATE_RESULTS,
        () -> {
          Seen seen = new Seen();
          try (var driver =
              start(b -> leftJoin(b, b.stream("in")).foreach((key, value) -> seen.at(value)))) {
            send(driver, "in", "A", 30);
            pipe(driver, "in", "other key", "B", 60);
            send(driver, "in", "S", 2);
          }
          return seen.all();
        },
        List.of("A=none", "S=S"),
        List.of("A=none", "S=none"));
  }

  @Test
  @Tag("kafka4")
  void idsEndAtAnOperatorWithAStoreThatWeDoNotKnow() {
    Seen seen = new Seen();
    try (LogLines log = new LogLines();
        var driver =
            start(
                b ->
                    b.<String, String>stream("in")
                        .process(new OneBehind())
                        .foreach((key, value) -> seen.at(value)))) {
      send(driver, "in", "A", 1);
      send(driver, "in", "B", 2);

      assertThat(seen.all()).containsExactly("A=none");
      assertThat(log.containing(OneBehind.class.getName() + ", so ids end")).hasSize(1);
    }
  }

  @Test
  void withoutASendersNameNoChangelogIsStampedAndADistrustedIdStillEnds() throws Exception {
    takeEachAway(
        KafkaNames.SENDERS,
        () -> {
          var interceptor = new TraceProducerInterceptor<String, String>();
          interceptor.configure(Map.of("throughline.trust-inbound", "false"));
          List<String> sent = new ArrayList<>();
          Consumer<String> send =
              topic -> {
                var record = new ProducerRecord<String, String>(topic, "v");
                if (!topic.endsWith("-changelog")) {
                  record.headers().add(Topic.ID, "given".getBytes(UTF_8));
                }
                Header id = interceptor.onSend(record).headers().lastHeader(Topic.ID);
                String text = id == null ? "none" : new String(id.value(), UTF_8);
                sent.add(topic + "=" + text.replaceAll("[-0-9a-f]{36}", "new"));
              };
          // The driver's producer runs no interceptors, but a sink calls this from the same place.
          Serializer<String> sending =
              (topic, value) -> {
                send.accept(topic);
                return value.getBytes(UTF_8);
              };
          Produced<String, String> produced =
              Produced.valueSerde(Serdes.serdeFrom(sending, new StringDeserializer()));
          try (var driver =
              start(
                  builder -> {
                    KStream<String, String> in = builder.stream("in");
                    in.to("out", produced);
                    in.to("audit-changelog", produced);
                  })) {
            send(driver, "in", "A", 1);
          }
          send.accept("outbox");
          send.accept("own-changelog");
          return sent;
        },
        List.of("out=new", "audit-changelog=new", "outbox=given", "own-changelog=new"),
        List.of("out=new", "audit-changelog=none", "outbox=given", "own-changelog=new"));
  }

  @Test
  void withoutScalasNameItsForeachSetsNoId() throws Exception {
    takeEachAway(
        KafkaNames.SCALA,
        () -> {
          List<String> ids = new ArrayList<>();
          CollectionConverters.asScala(batch()).foreach(record -> ids.add(Seen.id()));
          return ids;
        },
        List.of("A"),
        List.of("none"));
  }

  @Test
  void withoutTheLaunchersCommandALoopInAJarSetsNoId() throws Exception {
    String main =
        """
        import dev.throughline.internal.foreign.CoreNames;
        import java.util.*;
        import org.apache.kafka.clients.consumer.*;
        public class Main {
          public static void main(String[] none) {
            var record = new ConsumerRecord<>("t", 0, 0, "k", "v");
            record.headers().add("x-request-id", "A".getBytes());
            var batch = new dev.throughline.kafka.TraceConsumerInterceptor<String, String>().onConsume(
                new ConsumerRecords<>(Map.of(new org.apache.kafka.common.TopicPartition("t", 0), List.of(record))));
            for (Object r : batch) print();
            var log = new dev.throughline.fixtures.LogLines();
            CoreNames.LAUNCHER.takeAway(CoreNames.COMMAND);
            new Object() { { for (Object r : batch) print(); } };
            System.out.println(log.all());
          }
          static void print() { System.out.println("at " + dev.throughline.Trace.currentId()); }
        }""";
    String path = Jars.of(folder, "com.acme.Main", main) + File.pathSeparator + Jars.classPath();
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

    Process process =
        new ProcessBuilder(java, "-cp", path, "com.acme.Main")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);

    assertThat(output.lines().filter(line -> line.startsWith("at ")))
        .as(output)
        .containsExactly("at A", "at null");
    assertThat(output).containsOnlyOnce("cannot use sun.java.command");
  }

  private static void takeEachAway(
      Part part, Callable<List<String>> scenario, List<String> with, List<String> without)
      throws Exception {
    assertThat(scenario.call()).containsExactlyInAnyOrderElementsOf(with);
    for (Name name : part.names()) {
      part.takeAway(name);
      try (LogLines log = new LogLines()) {
        assertThat(scenario.call()).as("%s", name).containsExactlyInAnyOrderElementsOf(without);
        assertThat(log.containing("cannot use"))
            .singleElement()
            .satisfies(line -> assertThat(line.message()).contains(name.toString(), part.loss()));
      } finally {
        part.takeAway(null);
      }
    }
  }

  @SuppressWarnings({"deprecation", "removal"}) // Kafka 3 has no other constructor.
  private static ConsumerRecords<String, String> batch() {
    var record = new ConsumerRecord<>("t", 0, 0, "k", "A");
    record.headers().add(Topic.ID, "A".getBytes(UTF_8));
    return new TraceConsumerInterceptor<String, String>()
        .onConsume(new ConsumerRecords<>(Map.of(new TopicPartition("t", 0), List.of(record))));
  }

  private static KStream<String, String> closedWindows(KStream<String, String> in) {
    return in.groupByKey()
        .windowedBy(TimeWindows.ofSizeWithNoGrace(TEN))
        .emitStrategy(EmitStrategy.onWindowClose())
        .reduce((a, b) -> b)
        .toStream()
        .map((window, value) -> KeyValue.pair(window.key(), value));
  }

  private static KStream<String, String> leftJoin(StreamsBuilder b, KStream<String, String> in) {
    return in.leftJoin(b.<String, String>stream("right"), (left, right) -> left, NEAR);
  }

  private TopologyTestDriver start(Consumer<StreamsBuilder> topology) {
    Properties properties = new Properties();
    properties.put("application.id", "names");
    properties.put("bootstrap.servers", "127.0.0.1:1");
    properties.put("state.dir", folder.resolve("state").toString());
    properties.put("default.key.serde", Serdes.StringSerde.class);
    properties.put("default.value.serde", Serdes.StringSerde.class);
    properties.put(
        "dsl.store.suppliers.class",
        "org.apache.kafka.streams.state.BuiltInDslStoreSuppliers$InMemoryDslStoreSuppliers");
    // As text, because the class cannot be loaded with Streams 3.
    properties.put("processor.wrapper.class", "dev.throughline.kafka.TraceProcessorWrapper");
    properties.put(StreamsConfig.InternalConfig.EMIT_INTERVAL_MS_KSTREAMS_WINDOWED_AGGREGATION, 0L);
    properties.put(
        StreamsConfig.InternalConfig.EMIT_INTERVAL_MS_KSTREAMS_OUTER_JOIN_SPURIOUS_RESULTS_FIX, 0L);
    StreamsBuilder builder = new StreamsBuilder(new TopologyConfig(new StreamsConfig(properties)));
    topology.accept(builder);
    return new TopologyTestDriver(builder.build(), properties);
  }

  private static void send(TopologyTestDriver driver, String topic, String id, int second) {
    pipe(driver, topic, "key", id, second);
  }

  private static void pipe(
      TopologyTestDriver driver, String topic, String key, String id, int second) {
    var headers = new RecordHeaders().add(Topic.ID, id.getBytes(UTF_8));
    driver
        .createInputTopic(topic, new StringSerializer(), new StringSerializer())
        .pipeInput(new TestRecord<>(key, id, headers, second * 1000L));
  }
}
