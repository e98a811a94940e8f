package dev.throughline.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.LoopScopes;
import dev.throughline.fixtures.Seen;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.errors.ErrorHandlerContext;
import org.apache.kafka.streams.errors.LogAndContinueProcessingExceptionHandler;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.kstream.JoinWindows;
import org.apache.kafka.streams.kstream.Joined;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.KTable;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.SessionWindows;
import org.apache.kafka.streams.kstream.SlidingWindows;
import org.apache.kafka.streams.kstream.Suppressed;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Streams' own driver runs these, because they turn on its clock. Each record's value is its
 * request's id, so a result says whose it is.
 */
@Tag("kafka4")
class LateResultsTest {
  private static final Duration TEN = Duration.ofSeconds(10);
  private static final JoinWindows NEAR = JoinWindows.ofTimeDifferenceWithNoGrace(TEN);

  @TempDir Path state;
  private final Seen logged = new Seen();
  private final Seen inJoiner = new Seen();
  private final Seen inHandler = new Seen();
  private final Map<String, Object> settings = new HashMap<>();
  private TopologyTestDriver driver;

  @AfterEach
  void close() {
    driver.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ann", "ben"})
  void anOrderThatLeavesAJoinUnmatchedHasNoIdAndAMatchedOneKeepsIts(String keyOfSecond) {
    start(b -> orders(b).leftJoin(b.<String, String>stream("right"), this::join, NEAR));

    send("orders", "ann", "A", 1);
    driver.advanceWallClockTime(Duration.ofMinutes(1));
    send("orders", keyOfSecond, "B", 60);
    send("right", keyOfSecond, "C", 61);

    assertThat(logged.all()).containsExactly("A+null=none", "B+C=C");
    assertThat(inJoiner.all()).containsExactly("A=none", "B=none");
    assertThat(sent())
        .containsExactly(
            "A+null [kept=1, baggage=theirs=1]",
            "B+C [kept=1, x-request-id=C, baggage=tenant=C,theirs=1]");
  }

  @Test
  void aStragglerOfTheSameKeyDoesNotLendItsIdEither() {
    start(b -> orders(b).outerJoin(b.<String, String>stream("right"), this::join, NEAR));

    send("orders", "ann", "A", 30);
    send("orders", "ben", "B", 60);
    driver.advanceWallClockTime(Duration.ofMinutes(1));
    send("orders", "ann", "S", 2);
    send("orders", "cy", "C", 61);

    assertThat(logged.all()).containsExactlyInAnyOrder("A+null=none", "S+null=S");
  }

  @Test
  void anInnerJoinsJoinerHasTheIdOfTheRecordThatCompletedThePair() {
    start(b -> orders(b).join(b.<String, String>stream("right"), this::join, NEAR));

    send("orders", "ann", "A", 1);
    send("right", "ann", "B", 2);

    assertThat(inJoiner.all()).containsExactly("A=B");
    assertThat(logged.all()).containsExactly("A+B=B");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tumbling", "session", "sliding", "cached"})
  void aWindowThatClosesHasNoId(String kind) {
    start(
        b -> {
          KTable<Windowed<String>, String> table = windows(kind, b, EmitStrategy.onWindowClose());
          return kind.equals("cached")
              ? table.toStream((w, v) -> w.key()).toTable(Materialized.as("latest")).toStream()
              : table.toStream((w, v) -> w.key());
        });

    send("orders", "ann", "A", 20);
    send("orders", "ann", "B", 90);

    // A cache's flush is a hop of its own, and so has a new id.
    assertThat(logged.all()).singleElement().asString().matches("A=(none|[-0-9a-f]{36})");
    assertThat(sent()).containsExactly("A [kept=1, baggage=theirs=1]");
  }

  @Test
  void aWindowThatClosesAmongOldRecordsHasNoId() {
    start(b -> windows("tumbling", b, EmitStrategy.onWindowClose()).toStream((w, v) -> w.key()));

    send("orders", "ann", "A", 25);
    send("orders", "ben", "B", 90);
    send("orders", "ann", "S", 2);

    assertThat(logged.all()).containsExactly("A=none");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tumbling", "session", "sliding"})
  void aWindowsRunningResultKeepsTheId(String kind) {
    start(b -> windows(kind, b, EmitStrategy.onWindowUpdate()).toStream((w, v) -> w.key()));

    send("orders", "ann", "A", 20);
    send("orders", "ben", "B", 90);

    assertThat(logged.all()).containsExactly("A=A", "B=B");
  }

  @Test
  void aRecordThatABufferEvictsKeepsItsOwnId() {
    start(
        b ->
            b.<String, String>table("orders")
                .suppress(
                    Suppressed.untilTimeLimit(
                        Duration.ofDays(1),
                        Suppressed.BufferConfig.maxRecords(1).emitEarlyWhenFull()))
                .toStream());

    send("orders", "ann", "A", 1);
    send("orders", "ben", "B", 2);

    assertThat(logged.all()).containsExactly("A=A");
  }

  @Test
  void aRecordThatWaitedForATableKeepsItsOwnIdAndLendsNoneToTheJoiner() {
    start(
        b ->
            orders(b)
                .leftJoin(
                    b.table(
                        "right",
                        Consumed.with(Serdes.String(), Serdes.String()),
                        Materialized.as(
                            Stores.persistentVersionedKeyValueStore("v", Duration.ofHours(1)))),
                    this::join,
                    Joined.with(Serdes.String(), Serdes.String(), Serdes.String(), "j", TEN)));

    send("orders", "ann", "A", 1);
    send("orders", "ben", "B", 60);

    assertThat(logged.all()).containsExactly("A+null=A");
    assertThat(inJoiner.all()).containsExactly("A=none");
  }

  @Test
  void aForeignKeyUpdateLendsItsIdToNoneOfTheRowsThatPointAtIt() {
    start(
        b ->
            b.<String, String>table("orders")
                .join(b.<String, String>table("right"), order -> "product", this::join)
                .toStream());

    send("right", "product", "P", 1);
    send("orders", "ann", "A", 2);
    send("right", "product", "Q", 3);

    assertThat(logged.all()).hasSize(2).startsWith("A+P=A");
    assertThat(logged.all().get(1)).matches("A\\+Q=[-0-9a-f]{36}");
  }

  @Test
  void anotherSourceOfTheIdIsOutrankedOnALateResult() {
    start(b -> orders(b).leftJoin(b.<String, String>stream("right"), this::join, NEAR));

    send("orders", "ann", "A", 1);
    driver.advanceWallClockTime(Duration.ofMinutes(1));
    pipe("orders", "ben", "B", 60, Topic.header("x-correlation-id", "B"));

    assertThat(sent())
        .singleElement()
        .asString()
        .matches("A\\+null \\[x-correlation-id=B, x-request-id=[-0-9a-f]{36}]");
  }

  @Test
  void aScopeThatOneBranchForgetsDoesNotReachTheNext() {
    start(
        b -> {
          KStream<String, String> both = orders(b).filter((key, value) -> true);
          // A loop's scope, which the leak check does not blame.
          both.foreach(
              (key, value) ->
                  LoopScopes.taggedWith(String.class)
                      .open(
                          KafkaTrace.receive(new ConsumerRecord<>("t", 0, 0, key, value)),
                          "forgotten"));
          return both;
        });

    send("orders", "ann", "A", 1);

    assertThat(logged.all()).containsExactly("A=A");
  }

  @Test
  void aLateResultsDeadLetterIsAsWithoutUsButForOurHeaders() {
    settings.put("errors.dead.letter.queue.topic.name", "dead");
    start(
        b ->
            windows("tumbling", b, EmitStrategy.onWindowClose())
                .toStream()
                .process(
                    () ->
                        new Processor<Windowed<String>, String, String, String>() {
                          @Override
                          public void process(
                              org.apache.kafka.streams.processor.api.Record<
                                      Windowed<String>, String>
                                  result) {
                            result.headers().add("attempt", new byte[] {'1'});
                            throw new IllegalStateException("refused");
                          }
                        }));

    send("orders", "ann", "A", 20);
    send("orders", "ben", "B", 90);

    TestRecord<String, String> dead =
        driver
            .createOutputTopic("dead", new StringDeserializer(), new StringDeserializer())
            .readRecord();
    assertThat(dead.key() + " " + dead.value()).isEqualTo("ben B");
    assertThat(dead.headers()).extracting(Header::key).contains("kept", "attempt");
    assertThat(dead.headers().lastHeader(Topic.ID)).isNull();
    assertThat(inHandler.all()).containsExactly("refused=none");
  }

  @ParameterizedTest
  @ValueSource(strings = {"buffer", "window", "joiner"})
  void theExceptionHandlerHasNoIdForAnotherRecordsFailure(String kind) {
    start(
        b ->
            switch (kind) {
              case "buffer" ->
                  b.<String, String>table("orders")
                      .suppress(Suppressed.untilTimeLimit(TEN, Suppressed.BufferConfig.unbounded()))
                      .mapValues(value -> refuse(value, "A"))
                      .toStream();
              case "window" ->
                  windows("tumbling", b, EmitStrategy.onWindowClose())
                      .toStream((key, value) -> refuse(value, "A"));
              default ->
                  orders(b)
                      .leftJoin(b.<String, String>stream("right"), (l, r) -> refuse(l, "A"), NEAR);
            });

    send("orders", "ann", "A", 20);
    driver.advanceWallClockTime(Duration.ofMinutes(1));
    send("orders", "ben", "B", 90);

    assertThat(inHandler.all()).containsExactly("A=none");
  }

  @Test
  void theRecordInHandGoesOnUnderItsIdAfterAnothersFailureAndKeepsItForItsOwn() {
    start(
        b ->
            orders(b)
                .process(
                    () ->
                        new ContextualProcessor<String, String, String, String>() {
                          @Override
                          public void process(
                              org.apache.kafka.streams.processor.api.Record<String, String> in) {
                            Header[] stored = {Topic.header(Topic.ID, "A")};
                            context()
                                .forward(in.withValue("A").withHeaders(new RecordHeaders(stored)));
                            context().forward(in);
                          }
                        })
                .mapValues(value -> refuse(value, "A"))
                .mapValues(value -> refuse(value, "C")));

    send("orders", "ben", "B", 1);
    send("orders", "cy", "C", 2);

    assertThat(logged.all()).containsExactly("B=B");
    assertThat(inHandler.all()).containsExactly("A=none", "A=none", "C=C");
  }

  @Test
  void aSessionFromTheCacheOfAStoreWithHeadersKeepsTheIdOfItsLastUpdate() {
    settings.put("dsl.store.format", "HEADERS");
    start(
        b ->
            orders(b)
                .groupByKey()
                .windowedBy(SessionWindows.ofInactivityGapWithNoGrace(TEN))
                .reduce((first, second) -> second)
                .toStream((window, value) -> window.key())
                .filter((key, value) -> value != null));

    send("orders", "ann", "A", 20);
    send("orders", "ben", "B", 21);
    send("orders", "ann", "C", 22);

    assertThat(logged.all()).containsExactly("A=A", "B=B", "C=C");
    assertThat(sent()).first().isEqualTo("A [x-request-id=A, baggage=tenant=A]");
  }

  @Test
  void aForeignKeyUpdateLeavesItsIdForTheTablesOtherReaders() {
    Seen other = new Seen();
    start(
        b -> {
          KTable<String, String> products = b.table("right");
          KTable<String, String> joined =
              b.<String, String>table("orders").join(products, order -> "product", this::join);
          products.toStream().foreach((key, value) -> other.at(value));
          return joined.toStream();
        });

    send("right", "product", "P", 1);

    assertThat(other.all()).containsExactly("P=P");
  }

  /** Notes each failure and goes on. Streams makes the dead letter. */
  public static final class Noting extends LogAndContinueProcessingExceptionHandler {
    private Seen seen;

    @Override
    public void configure(Map<String, ?> settings) {
      super.configure(settings);
      seen = (Seen) settings.get("seen");
    }

    @Override
    public Response handleError(
        ErrorHandlerContext context,
        org.apache.kafka.streams.processor.api.Record<?, ?> record,
        Exception failure) {
      seen.at(failure.getMessage());
      return super.handleError(context, record, failure);
    }
  }

  private static String refuse(String value, String refused) {
    if (value.equals(refused)) {
      throw new IllegalStateException(value);
    }
    return value;
  }

  private static KStream<String, String> orders(StreamsBuilder builder) {
    return builder.stream("orders");
  }

  private static KTable<Windowed<String>, String> windows(
      String kind, StreamsBuilder builder, EmitStrategy when) {
    var grouped = orders(builder).groupByKey();
    return switch (kind) {
      case "session" ->
          grouped
              .windowedBy(SessionWindows.ofInactivityGapWithNoGrace(TEN))
              .emitStrategy(when)
              .reduce((a, b) -> b, keptForADay());
      case "sliding" ->
          grouped
              .windowedBy(SlidingWindows.ofTimeDifferenceWithNoGrace(TEN))
              .emitStrategy(when)
              .reduce((a, b) -> b, keptForADay());
      default ->
          grouped
              .windowedBy(TimeWindows.ofSizeWithNoGrace(TEN))
              .emitStrategy(when)
              .reduce((a, b) -> b);
    };
  }

  /** By default a window expires as it closes, and a jump in time would skip its result. */
  private static <S extends StateStore> Materialized<String, String, S> keptForADay() {
    return Materialized.<String, String, S>as("windows")
        .withRetention(Duration.ofDays(1))
        .withCachingDisabled();
  }

  private String join(String left, String right) {
    inJoiner.at(left);
    return left + "+" + right;
  }

  private void start(Function<StreamsBuilder, KStream<String, String>> topology) {
    Properties properties = new Properties();
    properties.put("application.id", "late");
    properties.put("bootstrap.servers", "127.0.0.1:1");
    properties.put("state.dir", state.toString());
    properties.put("default.key.serde", Serdes.StringSerde.class);
    properties.put("default.value.serde", Serdes.StringSerde.class);
    properties.put("processor.wrapper.class", TraceProcessorWrapper.class.getName());
    properties.put("throughline.fields", "tenant");
    properties.put("processing.exception.handler", Noting.class);
    properties.put("seen", inHandler);
    properties.putAll(settings);
    // Windows read the real clock for their pause between emissions.
    properties.put(StreamsConfig.InternalConfig.EMIT_INTERVAL_MS_KSTREAMS_WINDOWED_AGGREGATION, 0L);
    StreamsBuilder builder = new StreamsBuilder(new TopologyConfig(new StreamsConfig(properties)));
    topology.apply(builder).peek((key, value) -> logged.at(value)).to("out");
    driver = new TopologyTestDriver(builder.build(), properties);
  }

  private void send(String topic, String key, String id, int second) {
    pipe(
        topic,
        key,
        id,
        second,
        Topic.header("kept", "1"),
        Topic.header(Topic.ID, id),
        Topic.header("baggage", "tenant=" + id + ",theirs=1"));
  }

  private void pipe(String topic, String key, String value, int second, Header... headers) {
    driver
        .createInputTopic(topic, new StringSerializer(), new StringSerializer())
        .pipeInput(new TestRecord<>(key, value, new RecordHeaders(headers), second * 1000L));
  }

  private List<String> sent() {
    List<String> sent = new ArrayList<>();
    for (TestRecord<String, String> record :
        driver
            .createOutputTopic("out", new StringDeserializer(), new StringDeserializer())
            .readRecordsToList()) {
      sent.add(
          record.value()
              + " "
              + Stream.of(record.headers().toArray())
                  .map(header -> header.key() + "=" + new String(header.value(), UTF_8))
                  .toList());
    }
    return sent;
  }
}
