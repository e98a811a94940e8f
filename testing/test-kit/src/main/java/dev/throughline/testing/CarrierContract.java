package dev.throughline.testing;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.throughline.HopListener;
import dev.throughline.IdGenerator;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

/**
 * The tests that every carrier, and every transport built on one, must pass. Extend it, and say how
 * a message is received and how one is sent; use real sockets where you can.
 */
@ExtendWith(TraceExtension.class)
public abstract class CarrierContract {
  private static final String CANNOT_CARRY =
      "Nothing to install: the transport cannot carry this value";

  private static final String ID = "x-request-id";
  private static final String NEW = "new-id";
  private static final String TRACE_ID = "4bf92f3577b34da6a3ce929d0e0e4736";
  private static final String TRACEPARENT = "00-" + TRACE_ID + "-00f067aa0ba902b7-01";

  private final TraceConfig config =
      TraceConfig.builder()
          .header(ID)
          .alsoRead("x-correlation-id", "traceparent")
          .trustInbound(true)
          .fields("tenant", "userId=x-user-id")
          .generator(() -> NEW)
          .idPrefix("")
          .build();

  /** For subclasses. */
  protected CarrierContract() {}

  /**
   * Delivers one message with exactly these headers, as a peer without Throughline would send it,
   * to a receiver with these settings. Runs {@code handler} where the application's code would run,
   * on any thread, and returns once it has run.
   */
  protected abstract void receive(TraceConfig config, Map<String, String> headers, Runnable handler)
      throws Exception;

  /**
   * Sends one message from this thread's context, through a sender with these settings.
   *
   * @param headers what the application itself has put on the message
   * @return every header that arrives, as a peer without Throughline would see it
   */
  protected abstract List<Map.Entry<String, String>> send(
      TraceConfig config, Map<String, String> headers) throws Exception;

  /** Whether the transport can carry this header value at all. Cases that it cannot are skipped. */
  protected boolean canCarry(String value) {
    return true;
  }

  @ParameterizedTest
  @ValueSource(strings = {ID, "X-Request-ID", "X-REQUEST-ID"})
  final void theNameMatchesInAnyLetterCase(String name) throws Exception {
    assertEquals("abc-1", received(config, Map.of(name, "abc-1")).id());
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"abc-1\"", " abc-1 ", "abc-1, abc-1", "abc-1,def-2"})
  final void quotesBlanksAndJoinedValuesAreUnwrapped(String value) throws Exception {
    assumeTrue(canCarry(value), CANNOT_CARRY);
    assertEquals("abc-1", received(config, Map.of(ID, value)).id());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "4409@host.example/4f1704658fdd4d797c833563-0000000000000001",
        "GNc7Jov_7",
        "42",
        "0HLQ5:00000001",
        "q1+/Zw==",
        "{5816E2D3-6B90-43BE-8738-F6E1B2654F39}",
        "5816e2d3-6b90-93be-8738-f6e1b2654f39"
      })
  final void aValidIdGoesOutAndComesInUnchanged(String id) throws Exception {
    Map<String, String> sent = Trace.callWithId(id, () -> sent(Map.of()));
    assertEquals(id, sent.get(ID));
    assertEquals(id, received(config, Map.of(ID, id)).id());
  }

  static Stream<Arguments> invalidIds() {
    return Stream.of(
        Arguments.of("empty", ""),
        Arguments.of("a line break", "a\r\nINFO forged"),
        Arguments.of("a blank", "a level=ERROR"),
        Arguments.of("a look-up", "${env:HOME}"),
        Arguments.of("markup", "<b>"),
        Arguments.of("NUL", "a\0"),
        Arguments.of("not ASCII", "Zoë"),
        Arguments.of("129 characters", "x".repeat(129)),
        Arguments.of("64 KiB", "x".repeat(65_536)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("invalidIds")
  final void anInvalidIdIsReplacedAndTheMessageGoesThrough(String kind, String value)
      throws Exception {
    assumeTrue(canCarry(value), CANNOT_CARRY);
    assertEquals(NEW, received(config, Map.of(ID, value)).id());
    assertEquals("A", Trace.callWithId("A", () -> sent(Map.of(ID, value))).get(ID));
  }

  @Test
  final void theFirstValidSourceWins() throws Exception {
    Map<String, String> headers = new HashMap<>();
    assertEquals(NEW, received(config, headers).id());
    headers.put("traceparent", TRACEPARENT);
    assertEquals(TRACE_ID, received(config, headers).id());
    headers.putAll(Map.of("x-correlation-id", "c-9", ID, "<b>"));
    assertEquals("c-9", received(config, headers).id());
    headers.put(ID, "A");
    assertEquals("A", received(config, headers).id());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ff-" + TRACE_ID + "-00f067aa0ba902b7-01",
        "00-00000000000000000000000000000000-00f067aa0ba902b7-01",
        "00-4BF92F3577B34DA6A3CE929D0E0E4736-00F067AA0BA902B7-01"
      })
  final void anInvalidTraceparentGivesANewId(String value) throws Exception {
    assertEquals(NEW, received(config, Map.of("traceparent", value)).id());
  }

  @Test
  final void anUntrustedPeerGivesNeitherIdNorFields() throws Exception {
    TraceContext context =
        received(
            config.toBuilder().trustInbound(false).build(),
            Map.of(ID, "A", "baggage", "tenant=acme", "x-user-id", "u1"));
    assertEquals(NEW, context.id());
    assertEquals(Map.of(), context.fields());
  }

  @Test
  final void onlyListedFieldsComeInAndNothingIsInherited() throws Exception {
    try (Scope b = Trace.open("B")) {
      Trace.put("userId", "b's");
      TraceContext context =
          received(config, Map.of(ID, "A", "Baggage", "requestId=forged,unlisted=1,tenant=acme"));
      assertEquals("A", context.id());
      assertEquals(Map.of("tenant", "acme"), context.fields());
      assertEquals("B", Trace.currentId());
    }
  }

  @Test
  final void listedFieldsArriveUnchangedAndOthersStayHome() throws Exception {
    String value = "Zoë 東京 50%+1, a=b;c\r\n";
    Map<String, String> sent;
    try (Scope a = Trace.open("A")) {
      Trace.put("tenant", value);
      Trace.put("userId", value);
      Trace.put("local", "stays-home");
      sent = sent(Map.of());
    }
    assertFalse(sent.toString().contains("stays-home"), sent::toString);
    sent.keySet().retainAll(Set.of(ID, "baggage", "x-user-id"));
    assertEquals(Map.of("tenant", value, "userId", value), received(config, sent).fields());
  }

  @Test
  final void withNoCurrentIdOneIsMade() throws Exception {
    assertEquals(NEW, TraceContext.empty().call(() -> sent(Map.of())).get(ID));
  }

  @Test
  final void theCallersIdWinsAndGetsNoOtherRequestsFields() throws Exception {
    try (Scope b = Trace.open("B")) {
      Trace.put("tenant", "b");
      Map<String, String> sent = sent(Map.of("X-Request-ID", "A"));
      assertEquals("A", sent.get(ID));
      assertNull(sent.get("baggage"));
    }
  }

  @Test
  final void otherPeoplesHeadersStay() throws Exception {
    try (Scope a = Trace.open("A")) {
      Trace.put("tenant", "acme");
      Map<String, String> sent =
          sent(Map.of("traceparent", TRACEPARENT, "baggage", "theirs=1;p", "x-other", "v"));
      assertEquals("A", sent.get(ID));
      assertEquals(TRACEPARENT, sent.get("traceparent"));
      assertEquals("v", sent.get("x-other"));
      assertEquals("tenant=acme,theirs=1;p", sent.get("baggage"));
    }
  }

  @Test
  final void theIdStillTravelsWhenFieldsDoNotFit() throws Exception {
    try (Scope a = Trace.open("A")) {
      Trace.put("tenant", "東".repeat(1024));
      Map<String, String> sent = sent(Map.of());
      assertEquals("A", sent.get(ID));
      assertNull(sent.get("baggage"));
    }
  }

  @Test
  final void aGeneratorOrListenerThatThrowsDoesNotCostTheMessage() throws Exception {
    HopListener listener =
        new HopListener() {
          @Override
          public void hopStarted(Event event) {
            throw new IllegalStateException("Thrown on purpose");
          }
        };
    IdGenerator generator =
        () -> {
          throw new AssertionError("Thrown on purpose");
        };
    TraceConfig broken = config.toBuilder().generator(generator).addHopListener(listener).build();
    assertTrue(Trace.isValidId(received(broken, Map.of()).id()));
    assertTrue(
        TraceContext.empty().call(() -> send(broken, Map.of())).stream()
            .anyMatch(header -> ID.equalsIgnoreCase(header.getKey())));
  }

  /** The context that the handler had, whose id must also have been in the MDC. */
  private TraceContext received(TraceConfig settings, Map<String, String> headers)
      throws Exception {
    AtomicReference<TraceContext> context = new AtomicReference<>();
    AtomicReference<String> logged = new AtomicReference<>();
    String mdcKey = settings.mdcKey();
    receive(
        settings,
        Map.copyOf(headers),
        () -> {
          logged.set(MDC.get(mdcKey));
          context.set(Trace.current());
        });
    assertNotNull(context.get(), "The handler did not run");
    TraceContext seen = requireNonNull(context.get());
    // Without an SLF4J backend there is no MDC to look at.
    if (settings.mdc() && seen.call(() -> MDC.get(mdcKey)) != null) {
      assertEquals(seen.id(), logged.get(), "The id in the MDC");
    }
    return seen;
  }

  /** What arrived, by lower-case name. None of our headers may be there twice. */
  private Map<String, String> sent(Map<String, String> headers) throws Exception {
    Map<String, String> byName = new HashMap<>();
    for (Map.Entry<String, String> header : send(config, headers)) {
      String name = header.getKey().toLowerCase(Locale.ROOT);
      String earlier = byName.put(name, header.getValue());
      if (Set.of(ID, "baggage", "x-user-id").contains(name)) {
        assertNull(earlier, "A second " + name + " header");
      }
    }
    return byName;
  }
}
