package dev.throughline.frameworks.kafka;

import static dev.throughline.fixtures.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import dev.throughline.brokers.KafkaBroker;
import dev.throughline.fixtures.LogLines;
import dev.throughline.kafka.TraceConsumerInterceptor;
import dev.throughline.kafka.TraceProducerInterceptor;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.slf4j.MDC;

/**
 * The application in every trial: it bills the orders on one topic, sends invoices to a second, and
 * the orders that it cannot bill to a third. It counts the ids that it meets.
 */
final class Shop implements BeforeEachCallback, AfterEachCallback {
  static final String ORDER = "order-";
  static final int ORDERS = 200;
  static final int FAILING = 10;

  final String servers = KafkaBroker.shared().bootstrapServers();
  final String orders = "orders-" + UUID.randomUUID();
  final String invoices = orders + "-invoices";
  final String deadLetters = orders + "-dead";

  private final Map<Place, Tally> tallies = new EnumMap<>(Place.class);
  private final Queue<String> mdcMismatches = new ConcurrentLinkedQueue<>();
  private final LogLines log = new LogLines();
  private String trial;

  Shop() {
    Stream.of(Place.values()).forEach(place -> tallies.put(place, new Tally()));
  }

  @Override
  public void beforeEach(ExtensionContext test) throws Exception {
    trial =
        "%s.%s %s"
            .formatted(
                test.getRequiredTestClass().getSimpleName(),
                test.getRequiredTestMethod().getName(),
                test.getDisplayName().startsWith("[") ? test.getDisplayName() : "");
    try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", servers))) {
      var topics = Stream.of(orders, invoices, deadLetters).map(t -> new NewTopic(t, 2, (short) 1));
      admin.createTopics(topics.toList()).all().get();
      awaitLeaders(admin);
    }
    try (var producer = new KafkaProducer<String, String>(producerSettings())) {
      var sends =
          IntStream.range(0, ORDERS)
              .parallel()
              .mapToObj(number -> ORDER + number)
              .map(id -> Trace.callWithId(id, () -> producer.send(record(orders, id))));
      for (var send : sends.toList()) {
        send.get();
      }
    }
  }

  @Override
  public void afterEach(ExtensionContext test) {
    log.close();
  }

  /** A producer whose first batch comes before the leader is ready can lose its sequence. */
  private void awaitLeaders(Admin admin) {
    Map<TopicPartition, OffsetSpec> ends = new HashMap<>();
    for (String topic : List.of(orders, invoices, deadLetters)) {
      ends.put(new TopicPartition(topic, 0), OffsetSpec.latest());
      ends.put(new TopicPartition(topic, 1), OffsetSpec.latest());
    }
    await().ignoreExceptions().until(() -> admin.listOffsets(ends).all().get() != null);
  }

  private static ProducerRecord<String, String> record(String topic, String order) {
    return new ProducerRecord<>(topic, order, order);
  }

  Map<String, Object> producerSettings() {
    return new HashMap<>(
        Map.of(
            "bootstrap.servers", servers,
            "key.serializer", StringSerializer.class.getName(),
            "value.serializer", StringSerializer.class.getName(),
            "interceptor.classes", TraceProducerInterceptor.class.getName()));
  }

  Map<String, Object> consumerSettings() {
    return new HashMap<>(
        Map.of(
            "bootstrap.servers",
            servers,
            "key.deserializer",
            StringDeserializer.class.getName(),
            "value.deserializer",
            StringDeserializer.class.getName(),
            "group.id",
            UUID.randomUUID().toString(),
            "auto.offset.reset",
            "earliest",
            "enable.auto.commit",
            "false",
            "max.poll.records",
            "25",
            "fetch.max.wait.ms",
            "50",
            "interceptor.classes",
            TraceConsumerInterceptor.class.getName()));
  }

  static Map<String, String> asText(Map<String, Object> settings) {
    Map<String, String> text = new HashMap<>();
    settings.forEach((key, value) -> text.put(key, value.toString()));
    return text;
  }

  /** Returns the invoice to send, which has no headers; throws for every twentieth order. */
  ProducerRecord<String, String> bill(String order) {
    look(Place.HANDLER, order);
    if (Integer.parseInt(order.substring(ORDER.length())) % (ORDERS / FAILING) == 7) {
      throw new IllegalStateException("Cannot bill " + order);
    }
    return record(invoices, order);
  }

  /** Returns the dead letter to send, which has no headers. */
  ProducerRecord<String, String> giveUp(String order) {
    look(Place.ERROR_HANDLER, order);
    return record(deadLetters, order);
  }

  /** For a framework that leaves failures to the handler. */
  ProducerRecord<String, String> billOrGiveUp(String order) {
    try {
      return bill(order);
    } catch (IllegalStateException failure) {
      return giveUp(order);
    }
  }

  private void look(Place place, String order) {
    if (!Objects.equals(Trace.currentId(), MDC.get("requestId"))) {
      mdcMismatches.add(order + " was logged as " + MDC.get("requestId"));
    }
    tallies.get(place).count(order, Trace.currentId());
  }

  /** Waits for all orders. The places named are always right, and the others have no id. */
  void expectRightOnlyAt(Place... right) {
    expectRightAtLeastAt(right);
    tallies.forEach(
        (place, tally) -> {
          if (!List.of(right).contains(place)) {
            assertThat(tally.right()).as("right ids at %s", place).isZero();
          }
        });
  }

  void expectAllRight() {
    expectRightAtLeastAt(Place.values());
  }

  /** Waits for all orders. The places named are always right, and no place is ever wrong. */
  void expectRightAtLeastAt(Place... right) {
    try {
      awaitSent();
    } finally {
      System.out.println(trial);
      tallies.forEach((place, tally) -> System.out.printf("  %-14s %s%n", place, tally));
    }
    assertThat(mdcMismatches).isEmpty();
    tallies.forEach(
        (place, tally) -> {
          assertThat(tally.wrong()).as("wrong ids at %s", place).isEmpty();
          assertThat(tally.orders()).as("orders at %s", place).isEqualTo(place.orders);
        });
    for (Place place : right) {
      assertThat(tallies.get(place).none()).as("missing ids at %s", place).isZero();
    }
  }

  /** The warning about a loop without ids gives this framework's remedy, and blames no library. */
  void expectAdviceFor(String framework) {
    assertThat(log.containing("so it sets no id"))
        .extracting(LogLines.Line::message)
        .isNotEmpty()
        .allSatisfy(
            warning -> assertThat(warning).contains("for " + framework).doesNotContain("scala."));
  }

  private void awaitSent() {
    Map<String, Object> settings = consumerSettings();
    settings.remove("interceptor.classes");
    try (var consumer = new KafkaConsumer<String, String>(settings)) {
      consumer.subscribe(List.of(invoices, deadLetters));
      await()
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(1))
          .until(
              () -> {
                for (var record : consumer.poll(Duration.ofMillis(100))) {
                  Header id = record.headers().lastHeader("x-request-id");
                  tallies
                      .get(record.topic().equals(invoices) ? Place.SENT : Place.DEAD_LETTER)
                      .count(record.value(), id == null ? null : new String(id.value(), UTF_8));
                }
                return Stream.of(Place.SENT, Place.DEAD_LETTER)
                    .allMatch(place -> tallies.get(place).orders() >= place.orders);
              });
    }
  }
}
