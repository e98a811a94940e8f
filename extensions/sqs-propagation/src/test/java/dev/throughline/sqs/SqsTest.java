package dev.throughline.sqs;

import static dev.throughline.sqs.LocalSqs.PLAIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.RefusalContract;
import dev.throughline.internal.diagnostics.Traffic;
import dev.throughline.internal.warnings.Warnings;
import dev.throughline.testing.TraceExtension;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import software.amazon.awssdk.services.sqs.SqsAsyncClient;
import software.amazon.awssdk.services.sqs.SqsClient;
import software.amazon.awssdk.services.sqs.batchmanager.SqsAsyncBatchManager;
import software.amazon.awssdk.services.sqs.model.Message;
import software.amazon.awssdk.services.sqs.model.SendMessageBatchRequestEntry;
import software.amazon.awssdk.services.sqs.model.SendMessageRequest;
import software.amazon.awssdk.services.sqs.model.SqsException;

@ExtendWith(TraceExtension.class)
class SqsTest {
  private static final String ID = "x-request-id";
  private static final int ID_BYTES = (ID + "String" + "A").length();
  private static final TraceConfig CONFIG =
      TraceConfig.builder().fields("tenant", "userId=x-user-id").exclude("partner-*").build();
  private static final SqsClient SYNC = LocalSqs.client(new TraceSqsInterceptor(CONFIG));
  private static final SqsAsyncClient ASYNC = LocalSqs.asyncClient(new TraceSqsInterceptor(CONFIG));

  private final String queue = LocalSqs.newQueue();
  private final Map<String, Long> before = Traffic.counts();

  @AfterAll
  static void close() {
    SYNC.close();
    ASYNC.close();
  }

  @Test
  void everyKindOfSendCarriesItsOwnRequestAndCountsOnce() {
    inRequest("A", () -> SYNC.sendMessage(r -> r.queueUrl(queue).messageBody("A")));
    inRequest("B", () -> ASYNC.sendMessage(r -> r.queueUrl(queue).messageBody("B")).join());
    inRequest("C", () -> SYNC.sendMessageBatch(r -> r.queueUrl(queue).entries(entries("C", "C"))));
    inRequest(
        "D",
        () -> ASYNC.sendMessageBatch(r -> r.queueUrl(queue).entries(entries("D", "D"))).join());

    List<Message> messages =
        new ArrayList<>(
            SYNC.receiveMessage(r -> r.queueUrl(queue).maxNumberOfMessages(3)).messages());
    messages.addAll(
        ASYNC.receiveMessage(r -> r.queueUrl(queue).maxNumberOfMessages(3)).join().messages());
    assertThat(Trace.currentId()).isNull();
    SqsTrace.forEach(
        messages,
        CONFIG,
        message -> {
          assertThat(Trace.currentId()).isEqualTo(message.body());
          assertThat(Trace.get("tenant")).isEqualTo(message.body());
          assertThat(Trace.get("userId")).isEqualTo("u");
        });

    assertThat(rise("sqs.sent.in-request")).isEqualTo(6);
    assertThat(rise("sqs.received.with-id")).isEqualTo(6);
  }

  @Test
  void withAndWithoutUsAReceiverSeesTheSameButForOurAttributes() {
    SendMessageRequest request =
        SendMessageRequest.builder()
            .queueUrl(queue)
            .messageBody("Zoë")
            .messageAttributes(LocalSqs.attributes(Map.of("asked", "1", "unasked", "2")))
            .build();
    List<Message> seen = new ArrayList<>();
    for (SqsClient client : List.of(PLAIN, SYNC)) {
      Trace.runWithId("A", () -> client.sendMessage(request));
      seen.addAll(
          client.receiveMessage(r -> r.queueUrl(queue).messageAttributeNames("asked")).messages());
      assertThatThrownBy(() -> client.sendMessage(r -> r.queueUrl(queue + "-no").messageBody("m")))
          .isInstanceOf(SqsException.class);
    }
    assertThat(seen).extracting(Message::body).containsExactly("Zoë", "Zoë");
    assertThat(seen)
        .extracting(LocalSqs::texts)
        .containsExactly(Map.of("asked", "1"), Map.of("asked", "1", ID, "A"));
  }

  @ParameterizedTest
  @CsvSource({"7, 10, 0, 0", "8, 9, 0, 1", "9, 10, 0, 1", "10, 10, 1, 1"})
  void theFieldsAndThenTheIdGiveWayToTheApplicationsAttributes(
      int own, int arriving, int idsLeftOut, int fieldsLeftOut) {
    Warnings.reset();
    try (LogLines log = new LogLines()) {
      Map<String, String> arrived = send(SYNC, "m", filler(own));
      assertThat(arrived).hasSize(arriving).containsAllEntriesOf(filler(own));
      assertThat(arrived.containsKey(ID)).isEqualTo(idsLeftOut == 0);
      assertThat(log.containing("Left out the")).hasSize(idsLeftOut + fieldsLeftOut);
    }
    assertThat(rise("sqs.left-out.id")).isEqualTo(idsLeftOut);
    assertThat(rise("sqs.left-out.fields")).isEqualTo(fieldsLeftOut);
    assertThat(rise("sqs.sent.in-request")).isEqualTo(1);
  }

  @Test
  void furtherNamesCountTowardsTheTenAndForbiddenOnesAreLeftOut() {
    try (SqsClient client = clientWith(CONFIG.toBuilder().alsoWrite("legacy-id").build())) {
      assertThat(send(client, "m", filler(8))).hasSize(10).containsEntry("legacy-id", "A");
      assertThat(send(client, "m", filler(9))).hasSize(10).containsEntry(ID, "A");
    }
    try (SqsClient client = clientWith(CONFIG.toBuilder().alsoWrite("aws.id").build())) {
      assertThat(send(client, "m", Map.of())).containsOnlyKeys(ID);
    }
    assertThat(rise("sqs.left-out.also-write")).isEqualTo(2);
  }

  @Test
  void aFullMessageHasWhatWasRefusedReplacedOrRemoved() {
    Map<String, String> copied = filler(8);
    copied.putAll(Map.of(ID, "claimed", "baggage", "tenant=claimed,other=kept"));
    try (SqsClient client = clientWith(RefusalContract.EDGE);
        Scope edge =
            Propagator.of("map", Carrier.forMap(), RefusalContract.EDGE).extract(copied).open()) {
      Trace.put("tenant", "verified");
      Trace.put("userId", "u");
      assertThat(LocalSqs.send(client, "m", copied))
          .hasSize(10)
          .contains(Map.entry(ID, Trace.requireId()), Map.entry("baggage", "other=kept"));
    }
  }

  @ParameterizedTest
  @CsvSource({"0, true", "1, false"})
  void aMessageIsNotPushedOverTheLimitOfSize(int excess, boolean hasId) {
    String body = "é東😀" + "x".repeat(256 * 1024 - 9 - ID_BYTES + excess);
    assertThat(send(SYNC, body, Map.of())).isEqualTo(hasId ? Map.of(ID, "A") : Map.of());
  }

  @ParameterizedTest
  @CsvSource({"262144, 8, 8", "262144, 1, 1", "262144, 0, 0"})
  void aBatchSpendsItsLastBytesOnIds(int limit, int roomForIds, int ids) {
    String[] bodies = new String[8];
    Arrays.fill(bodies, "x".repeat(limit / 8));
    bodies[0] = bodies[0].substring(roomForIds * ID_BYTES);
    inRequest("A", () -> SYNC.sendMessageBatch(r -> r.queueUrl(queue).entries(entries(bodies))));
    List<Message> arrived = LocalSqs.take(queue);
    assertThat(arrived).hasSize(8);
    assertThat(arrived).flatMap(m -> m.messageAttributes().keySet()).hasSize(ids);
    assertThat(rise("sqs.left-out.id")).isEqualTo(8 - ids);
    assertThat(rise("sqs.left-out.fields")).isEqualTo(8);
  }

  @Test
  void anExcludedQueueGetsNothing() {
    String partner = LocalSqs.newQueue("partner-orders");
    inRequest("A", () -> SYNC.sendMessage(r -> r.queueUrl(partner).messageBody("m")));
    inRequest("A", () -> SYNC.sendMessageBatch(r -> r.queueUrl(partner).entries(entries("m"))));
    assertThat(LocalSqs.take(partner)).hasSize(2).allMatch(m -> m.messageAttributes().isEmpty());
    assertThat(rise("sqs.sent.in-request")).isZero();
  }

  @Test
  void theBatchManagerGivesNoMessageTheIdOfTheRequestThatFilledTheBatch() {
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    try (SqsAsyncBatchManager manager =
        SqsAsyncBatchManager.builder()
            .client(ASYNC)
            .scheduledExecutor(timer)
            .overrideConfiguration(c -> c.maxBatchSize(3).sendRequestFrequency(Duration.ofHours(1)))
            .build()) {
      List<CompletableFuture<?>> sends = new ArrayList<>();
      for (String id : List.of("A", "B", "C")) {
        Map<String, String> own = id.equals("B") ? Map.of(ID, id) : Map.of();
        inRequest(
            id,
            () ->
                sends.add(
                    manager.sendMessage(
                        r ->
                            r.queueUrl(queue)
                                .messageBody(id)
                                .messageAttributes(LocalSqs.attributes(own)))));
      }
      sends.forEach(CompletableFuture::join);
    } finally {
      timer.shutdownNow();
    }
    assertThat(LocalSqs.take(queue))
        .extracting(message -> LocalSqs.texts(message).get(ID))
        .hasSize(3)
        .doesNotHaveDuplicates()
        .contains("B")
        .doesNotContain("C");
  }

  @Test
  void aMessageWithoutAnIdKeepsTheOneMadeForItAndAThrowLeavesNothing() {
    PLAIN.sendMessage(r -> r.queueUrl(queue).messageBody("m"));
    List<Message> messages = LocalSqs.take(queue);
    String made;
    try (Scope scope = SqsTrace.open(messages.get(0))) {
      made = Trace.requireId();
    }
    assertThatThrownBy(
            () ->
                SqsTrace.forEach(
                    messages,
                    message -> {
                      throw new IllegalStateException(Trace.currentId());
                    }))
        .hasMessage(made);
    assertThat(Trace.currentId()).isNull();
    assertThat(rise("sqs.received.without-id")).isEqualTo(1);
  }

  private long rise(String key) {
    return Traffic.counts().getOrDefault(key, 0L) - before.getOrDefault(key, 0L);
  }

  private static SqsClient clientWith(TraceConfig config) {
    return LocalSqs.client(new TraceSqsInterceptor(config));
  }

  private static void inRequest(String id, Runnable work) {
    try (Scope request = Trace.open(id)) {
      Trace.put("tenant", id);
      Trace.put("userId", "u");
      work.run();
    }
  }

  private static Map<String, String> send(SqsClient client, String body, Map<String, String> own) {
    Map<String, String> arrived = new HashMap<>();
    inRequest(
        "A",
        () -> LocalSqs.send(client, body, own).forEach(e -> arrived.put(e.getKey(), e.getValue())));
    return arrived;
  }

  private static Map<String, String> filler(int count) {
    Map<String, String> attributes = new HashMap<>();
    IntStream.range(0, count).forEach(i -> attributes.put("own" + i, "v"));
    return attributes;
  }

  private static List<SendMessageBatchRequestEntry> entries(String... bodies) {
    return IntStream.range(0, bodies.length)
        .mapToObj(
            i -> SendMessageBatchRequestEntry.builder().id("e" + i).messageBody(bodies[i]).build())
        .toList();
  }
}
