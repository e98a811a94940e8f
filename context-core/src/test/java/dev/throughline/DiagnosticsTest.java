package dev.throughline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.TraceConfig.OnMissingId;
import dev.throughline.TraceContext.Origin;
import dev.throughline.fixtures.LogLines;
import dev.throughline.internal.diagnostics.Places;
import dev.throughline.internal.diagnostics.Traffic;
import dev.throughline.internal.foreign.Part;
import dev.throughline.internal.foreign.Register;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnosticsTest extends CoreTest {
  private final Map<String, Long> before = Diagnostics.counts();
  private final Propagator<Map<String, String>> queue = Propagator.of("queue", Carrier.forMap());

  private Map<String, Long> counted() {
    Map<String, Long> added = new TreeMap<>(Diagnostics.counts());
    added.replaceAll((key, count) -> count - before.getOrDefault(key, 0L));
    added.values().removeIf(count -> count == 0);
    return added;
  }

  private static Propagator<Map<String, String>> with(TraceConfig.Builder settings) {
    return Propagator.of("queue", Carrier.forMap(), settings.build());
  }

  @ParameterizedTest
  @CsvSource({
    "x-request-id, A, true, RECEIVED, with-id",
    "b3, 4bf92f3577b34da6-00f067aa0ba902b7, true, RECEIVED, with-id",
    "other, A, true, MISSING, without-id",
    "b3, 1, true, MISSING, without-id",
    "x-request-id, <b>, true, REFUSED, refused",
    "x-request-id, A, false, REFUSED, refused",
    "other, A, false, MISSING, without-id"
  })
  void aMessageIsCountedByTheOriginOfItsId(
      String header, String value, boolean trust, Origin origin, String key) {
    var propagator = with(TraceConfig.builder().alsoRead("b3").trustInbound(trust));
    Object delivery = new Object();

    for (int reading = 0; reading < 2; reading++) {
      TraceContext context = propagator.receive(Map.of(header, value), "q", delivery).context();
      assertThat(context.origin()).isEqualTo(origin);
      assertThat(context.call(() -> Trace.callWithId(Trace::current)).origin())
          .isEqualTo(Origin.OPENED);
    }

    assertThat(counted()).containsEntry("queue.received." + key, 1L);
    assertThat(counted().get("queue.read-from." + header))
        .isEqualTo(origin == Origin.RECEIVED ? Long.valueOf(1) : null);
    assertThat(Trace.current().origin()).isNull();
  }

  @Test
  void aMessageThatCannotHaveHeadersHasLostNoId() {
    Hop hop = Traffic.headerless(() -> queue.receive(Map.of(), "socket"));

    assertThat(hop.context().origin()).isEqualTo(Origin.OPENED);
    assertThat(counted()).isEmpty();
  }

  private String sendFromOnePlace() {
    Map<String, String> message = new HashMap<>();
    queue.inject(message);
    return message.get("x-request-id");
  }

  @Test
  void aSendOutsideARequestIsNamedOnceUnderTheIdThatWasMade() {
    List<String> ids = IntStream.range(0, 3).mapToObj(i -> sendFromOnePlace()).toList();
    Trace.runWithId(this::sendFromOnePlace);
    queue.inject(new HashMap<>(Map.of("x-request-id", "relayed")));
    queue.inject(new HashMap<>(Map.of("x-correlation-id", "relayed")));

    assertThat(counted())
        .isEqualTo(Map.of("queue.sent.outside-request", 3L, "queue.sent.in-request", 3L));
    assertThat(log.all()).extracting(LogLines.Line::id).containsExactly(ids.get(0));
    assertThat(log.all().get(0).message())
        .contains("DiagnosticsTest.sendFromOnePlace", Thread.currentThread().getName())
        .contains(ids.get(0), "Trace.wrap");
    assertThat(Diagnostics.report()).contains("sendFromOnePlace").doesNotContain(ids.get(0));
  }

  @Test
  void aSteadyStreamUsesUpItsLooksAndHidesNoOtherThreadsSend() throws Exception {
    long looks = IntStream.range(0, 100_000).filter(i -> Places.SENDERS.mayLook()).count();
    Thread other = new Thread(this::sendFromOnePlace, Thread.currentThread().getName() + "-2");
    other.start();
    other.join();

    assertThat(looks).isBetween(100L, 10_000L);
    assertThat(log.containing("sendFromOnePlace")).hasSize(1);
  }

  @Test
  void quietOnlyCountsAndFailThrows() {
    var quiet = with(TraceConfig.builder().onMissingId(OnMissingId.QUIET));
    quiet.inject(new HashMap<>());
    quiet.receive(Map.of("x-trace-id", "A"), "orders");
    var failing = with(TraceConfig.builder().onMissingId(OnMissingId.FAIL));
    Trace.runWithId(() -> failing.inject(new HashMap<>()));

    assertThatThrownBy(() -> failing.inject(new HashMap<>()))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("quietOnlyCountsAndFailThrows", "on-missing-id");
    assertThat(log.all()).isEmpty();
    assertThat(counted()).containsEntry("queue.sent.outside-request", 2L);
  }

  @Test
  void aQueueWithoutIdsIsNamedOnceAndACallerIsNot() {
    String id = queue.receive(Map.of(), "orders\n").context().id();
    queue.receive(Map.of(), "orders\n");
    Propagator.of("http", Carrier.forMap()).receive(Map.of(), "GET /");

    assertThat(log.all()).extracting(LogLines.Line::id).containsExactly(id);
    assertThat(log.all().get(0).message())
        .startsWith("Received without an id")
        .contains("orders\\n");
  }

  @Test
  void aHeaderThatLooksLikeAnIdsIsNamedWithoutItsValue() {
    Map<String, String> message = new HashMap<>();
    for (String name : List.of("X-Acme-TraceId", "user-id", "<b>-request-id", "b3")) {
      message.put(name, "secret");
    }
    var http = Propagator.of("http", Carrier.forMap());
    http.receive(message, "GET /");
    http.receive(message, "GET /");

    assertThat(log.all()).hasSize(2).noneMatch(line -> line.toString().contains("secret"));
    assertThat(log.containing("add x-acme-traceid to throughline.also-read")).hasSize(1);
    assertThat(counted()).containsOnlyKeys("http.received.without-id");
  }

  @Test
  void thePlacesHaveALimit() {
    IntStream.range(0, 500).forEach(i -> queue.receive(Map.of(), "reply-" + i));

    assertThat(log.all()).hasSize(Places.MAX_PLACES);
    assertThat(Diagnostics.report()).contains("counted, but not named");
  }

  @Test
  @SuppressWarnings("MustBeClosedChecker")
  void droppedFieldsAndLeakedScopesAreCounted() {
    List<Throwable> leaks = ScopeLeaks.unclosed();
    Trace.runWithId(
        () -> {
          Trace.put("long", "x".repeat(2000));
          Trace.step("forgotten");
        });
    forgive(leaks);

    assertThat(counted()).isEqualTo(Map.of("fields.dropped", 1L, "scopes.leaked", 1L));
  }

  @Test
  void theReportShowsWhatIsInEffectAndWhy() {
    System.setProperty("throughline.generator", "uuid7");
    TraceConfig own =
        TraceConfig.builder().fields("userId=x-user").onlyPackages("com.acme").build();
    Propagator.of("outbox", Carrier.forMap(), own);
    Part part = new Register(getClass()).part("Acme", "java.lang.String", "widgets have no id");
    part.type("com.acme.Renamed");
    part.works();

    assertThat(Diagnostics.report())
        .contains(
            "throughline.header=x-request-id (default)",
            "throughline.generator=uuid7 (system property)",
            "throughline.only-packages=com.acme (a client's",
            "outbox: one has settings of its own: throughline.fields=userId=x-user",
            "the package com.acme",
            "Acme lacks com.acme.Renamed, so widgets have no id",
            "works: put %X{requestId}");
    assertThat(own.toString()).contains("throughline.fields=userId=x-user", "echo=true");
    TraceConfig.setDefaults(TraceConfig.builder().mdc(false).build());
    assertThat(Diagnostics.report()).contains("off, because throughline.mdc is false");
  }
}
