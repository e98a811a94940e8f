package dev.throughline;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.Seen;
import dev.throughline.internal.request.Deliveries;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PropagatorTest extends CoreTest {
  private static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";

  private final Propagator<Map<String, String>> plain = Propagator.of("map", Carrier.forMap());

  private static Propagator<Map<String, String>> with(String key, String value) {
    return Propagator.of(
        "map", Carrier.forMap(), TraceConfig.from(Map.of("throughline." + key, value)));
  }

  @ParameterizedTest
  @CsvSource({
    "traceparent, 00-" + TRACE + "-00f067aa0ba902b7-01, " + TRACE,
    "traceparent, 01-" + TRACE + "-00f067aa0ba902b7-01-more, " + TRACE,
    "traceparent, 00-" + TRACE + "-00f067aa0ba902b7-01-more,",
    "traceparent, 00-" + TRACE + "-0000000000000000-01,",
    "traceparent, " + TRACE + ",",
    "b3, " + TRACE + "-e457b5a2e4d86bd1-1-05e3ac9a4f6e3b90, " + TRACE,
    "b3, a3ce929d0e0e4736-e457b5a2e4d86bd1, a3ce929d0e0e4736",
    "b3, 0,",
    "b3, abc-def,",
    "x-amzn-trace-id, Self=1-1-2; Root=1-67891233-abcdef012345678912345678;Sampled=1, 1-67891233-abcdef012345678912345678",
    "x-amzn-trace-id, Self=1-1-2,",
    "x-cloud-trace-context, " + TRACE + "/1;o=1, " + TRACE,
    "cf-ray, 230b030023ae2822-SJC, 230b030023ae2822-SJC",
    "cf-ray, '\"a\", \"b\"', a",
    "cf-ray, '\"a, b\"', a",
    "cf-ray, '\"\"a\"\"',"
  })
  void knownFormatsYieldTheirId(String header, String value, String expected) {
    TraceConfig config = TraceConfig.builder().alsoRead(header).generator(() -> "new").build();
    assertThat(Propagator.of("map", Carrier.forMap(), config).extract(Map.of(header, value)).id())
        .isEqualTo(expected == null ? "new" : expected);
  }

  @Test
  void aRejectedValueIsCountedAndWarnedAboutOnceUnderNoId() {
    long before = Trace.rejectedHeaders();
    try (Scope other = Trace.open("B")) {
      for (int i = 0; i < 100; i++) {
        plain.extract(Map.of("x-request-id", "secret value " + i));
      }
    }
    assertThat(Trace.rejectedHeaders() - before).isEqualTo(100);
    assertThat(log.all()).hasSize(1);
    assertThat(log.all().get(0).message())
        .contains("x-request-id", "character")
        .doesNotContain("secret");
    assertThat(log.all().get(0).id()).isNull();
  }

  @Test
  void aGeneratorDoesNotSeeTheRequestOfTheThreadThatAMessageLandsOn() {
    TraceConfig config = TraceConfig.builder().generator(() -> "in-" + Trace.currentId()).build();
    Propagator<Map<String, String>> propagator = Propagator.of("map", Carrier.forMap(), config);
    try (Scope other = Trace.open("B")) {
      assertThat(propagator.extract(Map.of()).id()).isEqualTo("in-null");
      assertThat(propagator.receive(Map.of(), "op", new Object()).context().id())
          .isEqualTo("in-null");
    }
  }

  @Test
  void aListenerAddedToTheProcessHearsEachHopOnceUntilItIsRemoved() {
    Hops hops = new Hops();
    var alsoInSettings = Propagator.of("map", Carrier.forMap(), hops.config());
    Trace.addHopListener(hops);
    Trace.addHopListener(hops);
    try {
      assertThat(plain.isHeard()).isTrue();
      plain.receive(Map.of("x-request-id", "A"), "op").run(() -> {});
      alsoInSettings.receive(Map.of("x-request-id", "B"), "op").run(() -> {});
    } finally {
      Trace.removeHopListener(hops);
    }
    plain.receive(Map.of("x-request-id", "C"), "op").run(() -> {});
    assertThat(hops.outcomes()).containsExactly("A OK", "B OK");
    assertThat(plain.isHeard()).isFalse();
  }

  @Test
  void anUntrustedPeerGivesNeitherIdNorFields() {
    TraceConfig config = TraceConfig.builder().trustInbound(false).fields("tenant").build();
    TraceContext context =
        Propagator.of("map", Carrier.forMap(), config)
            .extract(Map.of("x-request-id", "A", "baggage", "tenant=acme"));
    assertThat(context.id()).hasSize(36);
    assertThat(context.fields()).isEmpty();
  }

  @Test
  void outsideARequestAnOutgoingMessageKeepsTheIdThatItsReaderWouldHaveTaken() {
    Map<String, String> relayed = new HashMap<>(Map.of("x-correlation-id", "c-9"));
    plain.inject(relayed);
    assertThat(relayed).containsEntry("x-request-id", "c-9");

    Map<String, String> sent = new HashMap<>(Map.of("x-correlation-id", "c-9"));
    Trace.runWithId("A", () -> plain.inject(sent));
    assertThat(sent).isEqualTo(Map.of("x-correlation-id", "c-9", "x-request-id", "A"));
  }

  @Test
  void fieldsTravelAsBaggageBesideOtherPeoplesMembers() {
    Map<String, String> message = new HashMap<>(Map.of("Baggage", "theirs=1;p=2 , tenant=stale"));
    try (Scope a = Trace.open("A")) {
      Trace.put("tenant", "Zoë 50%+1, a=b;c");
      Trace.put("userId", "u 1");
      Trace.put("local", "stays");
      with("fields", "tenant,userId=x-user-id").inject(message);
    }
    assertThat(message)
        .isEqualTo(
            Map.of(
                "x-request-id", "A",
                "x-user-id", "u%201",
                "Baggage", "tenant=Zo%C3%AB%2050%25%2B1%2C%20a%3Db%3Bc,theirs=1;p=2"));
  }

  @Test
  void inboundFieldsAreReadAsOthersWriteThem() {
    TraceContext context =
        with("fields", "a,b,c,d,e=x-e,f")
            .extract(
                Map.of(
                    "baggage", " a = 1+1 ;property, junk,,b=%E6%9D%B1,c=%zz,d=%FF,unlisted=1,f=",
                    "x-e", "50%"));
    assertThat(context.fields()).isEqualTo(Map.of("a", "1+1", "b", "東", "e", "50%", "f", ""));
    assertThat(log.containing("not percent-encoded")).hasSize(2);
  }

  @Test
  void aFieldThatDoesNotFitOnTheWireIsDroppedWholeAndTheRestTravel() {
    Map<String, String> message = new HashMap<>();
    try (Scope a = Trace.open("A")) {
      Trace.put("a", "x".repeat(1024));
      Trace.put("b", "x".repeat(1020));
      Trace.put("c", "x".repeat(1019));
      with("fields", "a,b,c").inject(message);
    }
    assertThat(message.get("baggage")).hasSize(2048).doesNotContain("b=");
    assertThat(message).containsEntry("x-request-id", "A");
    assertThat(log.containing("2048 bytes")).hasSize(1);
  }

  @Test
  void inboundBaggageIsParsedOnlyUpToItsLimit() {
    String baggage =
        "a=1,long=" + "x".repeat(1025) + ",pad=" + "x".repeat(7140) + ",cut=0123456789abc,z=1";
    assertThat(baggage.indexOf("cut=")).isBetween(8177, 8190);
    assertThat(with("fields", "a,long,cut,z").extract(Map.of("baggage", baggage)).fields())
        .isEqualTo(Map.of("a", "1"));
    assertThat(log.containing("header baggage")).hasSize(2);
  }

  @Test
  void theEchoFollowsItsSettings() {
    TraceContext context = plain.extract(Map.of("x-request-id", "A"));
    Map<String, String> response = new HashMap<>();
    with("echo", "false").echo(context, response);
    assertThat(response).isEmpty();
    with("hops", "true").echo(context, response);
    assertThat(response).isEqualTo(Map.of("x-request-id", "A", "x-hop-id", context.hopId()));
  }

  @Test
  void aListenerHearsEachHopOnceInItsContext() {
    Hops hops = new Hops();
    Seen seen = new Seen();
    HopListener onThread =
        new HopListener() {
          @Override
          public void hopEnded(Event event) {
            seen.at(event.transport() + " " + event.operation() + " " + event.details());
          }
        };
    Propagator<Map<String, String>> heard =
        Propagator.of(
            "jobs", Carrier.forMap(), hops.config().toBuilder().addHopListener(onThread).build());
    RuntimeException failure = new IllegalStateException();

    Hop hop = heard.receive(Map.of("x-request-id", "A"), "mail\n");
    hop.detail("attempt", 2);
    hop.run(() -> {});
    hop.run(() -> {});
    assertThatThrownBy(
            () ->
                heard
                    .receive(Map.of("x-request-id", "B"), "mail")
                    .run(
                        () -> {
                          throw failure;
                        }))
        .isSameAs(failure);

    assertThat(hops.started()).hasSize(2);
    assertThat(hops.outcomes()).containsExactly("A OK", "B FAILED");
    assertThat(hops.ended().get(1).error()).isSameAs(failure);
    assertThat(seen.all()).containsExactly("jobs mail\\n {attempt=2}=A", "jobs mail {}=B");
  }

  @Test
  void aMadeUpIdIsRememberedOnlyWhileItsDeliveryLives() {
    Object kept = new Object();
    String id = plain.receive(Map.of(), "op", kept).context().id();
    for (int i = 0; i < 1000; i++) {
      plain.receive(Map.of(), "op", new Object());
    }
    await()
        .until(
            () -> {
              System.gc();
              assertThat(plain.receive(Map.of(), "op", kept).context().id()).isEqualTo(id);
              return Deliveries.size() == 1;
            });
  }
}
