package dev.throughline;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

@SuppressWarnings("MustBeClosedChecker") // These tests close scopes out of order on purpose.
class ScopeTest extends CoreTest {
  @Test
  void outsideARequestThereIsAnEmptyContext() {
    assertThat(Trace.currentId()).isNull();
    assertThat(Trace.current().fields()).isEmpty();
    assertThat(Trace.current().hopId()).isNull();
    assertThat(Trace.current().startedAt()).isNull();
    assertThatIllegalStateException().isThrownBy(Trace::requireId);
    assertThatIllegalStateException().isThrownBy(() -> Trace.setId("a"));
  }

  @Test
  void aScopeRestoresWhatWasThere() {
    try (Scope a = Trace.open("A")) {
      try (Scope b = Trace.open("B")) {
        assertThat(Seen.id()).isEqualTo("B");
      }
      try (Scope empty = TraceContext.empty().open()) {
        assertThat(Seen.id()).isEqualTo(Seen.NONE);
      }
      assertThat(Seen.id()).isEqualTo("A");
    }
    assertThat(Seen.id()).isEqualTo(Seen.NONE);
  }

  @Test
  void nullOrBlankMeansANewId() {
    assertThat(UUID.fromString(Trace.callWithId(null, Trace::requireId)).version()).isEqualTo(4);
    assertThat(UUID.fromString(Trace.callWithId(" ", Trace::requireId)).version()).isEqualTo(4);
  }

  @Test
  void anInvalidIdInCodeNamesTheCause() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Trace.open("a\nb"))
        .withMessageContaining("U+000A at index 1")
        .withMessageNotContaining("\n");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Trace.bindId("x".repeat(129), () -> {}))
        .withMessageContaining("more than 128");
    assertThat(Trace.isValidId("x".repeat(128))).isTrue();
    assertThat(Stream.of(null, "", "é", "a b", "a,b")).noneMatch(Trace::isValidId);
  }

  @Test
  void closingTwiceIsHarmless() {
    Scope a = Trace.open("A");
    a.close();
    try (Scope b = Trace.open("B")) {
      a.close();
      assertThat(Seen.id()).isEqualTo("B");
    }
  }

  @Test
  void anOuterScopeClosesForgottenInnerOnesAndReportsWhereTheyOpened() {
    List<Throwable> before = ScopeLeaks.unclosed();
    Scope outer = Trace.open("A");
    Scope forgotten = Trace.openField("item", "7");
    outer.close();
    forgotten.close();

    assertThat(mdc()).isEmpty();
    assertThat(Trace.currentId()).isNull();
    List<Throwable> leaks = forgive(before);
    assertThat(leaks).hasSize(1);
    assertThat(leaks.get(0)).hasStackTraceContaining("anOuterScopeClosesForgottenInnerOnes");
    assertThat(log.containing("never closed")).extracting(LogLines.Line::error).isEqualTo(leaks);
  }

  @Test
  void closingOnAnotherThreadEndsTheScopeAndWarns() throws Exception {
    try (Scope a = Trace.open("A")) {
      String other =
          onNewThread(
              () ->
                  Trace.callWithId(
                      "B",
                      () -> {
                        a.close();
                        return Seen.id();
                      }));
      assertThat(other).isEqualTo("B");
      assertThat(Seen.id()).isEqualTo(Seen.NONE);
    }
    assertThat(log.containing("did not open it"))
        .extracting(LogLines.Line::id)
        .containsExactly("A");
  }

  @Test
  void aScopeClosedElsewhereTakesItsBlocksButNotTheWorkThatRunsAboveIt() throws Exception {
    Scope a = Trace.open("A");
    TraceContext ofA = Trace.current();
    Trace.openField("item", "7");
    try (Scope task = ofA.open()) {
      onNewThread(Executors.callable(a::close));
      assertThat(Seen.id()).isEqualTo("A");
    }
    assertThat(mdc()).isEmpty();
    assertThat(Trace.current().fields()).isEmpty();
  }

  @Test
  void workInTheContextThatIsOnTopOpensNoScopeAndStillOutlastsACloseElsewhere() throws Exception {
    Scope a = Trace.open("A");
    Trace.current()
        .call(
            () -> {
              assertThat(ScopeStack.top()).isSameAs(a);
              onNewThread(Executors.callable(a::close));
              return assertThat(Seen.id()).isEqualTo("A");
            });

    assertThat(Seen.id()).isEqualTo(Seen.NONE);
  }

  @Test
  void workInTheContextThatIsOnTopLeavesTheMdcAsItWas() {
    try (Scope a = Trace.open("A")) {
      Trace.put("user", "u1");
      Trace.current().run(MDC::clear);

      assertThat(mdc()).isEqualTo(Map.of("requestId", "A", "user", "u1"));
    }
  }

  /** Showing those anew for each one that is dropped would take quadratic time. */
  @Test
  void droppingScopesThatWereClosedElsewhereDoesNotTouchThoseAboveThem() throws Exception {
    MDC.put("requestId", "own");
    List<Scope> scopes = Stream.generate(Trace::open).limit(2_000).toList();
    Scope last = Trace.open("last");
    MDC.put("requestId", "untouched");

    for (Scope scope : scopes) {
      staying.submit(scope::close).get();
      assertThat(Trace.currentId()).isEqualTo("last");
    }
    assertThat(mdc()).containsEntry("requestId", "untouched");
    last.close();
    assertThat(mdc()).isEqualTo(Map.of("requestId", "own"));
    MDC.clear();
  }

  @Test
  void aHopThatIsClosedElsewhereEndsOnceAndAtOnce() throws Exception {
    Hops hops = new Hops();
    Scope scope =
        Propagator.of("map", Carrier.forMap(), hops.config())
            .receive(Map.of("x-request-id", "A"), "op")
            .open();
    onNewThread(Executors.callable(scope::close));
    assertThat(hops.outcomes()).containsExactly("A UNKNOWN");
    scope.close();
    assertThat(hops.outcomes()).containsExactly("A UNKNOWN");
  }

  @Test
  void anIdleThreadHoldsNothingOfOurs() throws Exception {
    TraceKey<Object> key = TraceKey.named("payload");
    WeakReference<Object> payload =
        onNewThreadThatStays(
            () -> {
              Object held = new Object();
              Trace.runWithId(() -> Trace.put(key, held));
              return new WeakReference<>(held);
            });
    await()
        .until(
            () -> {
              System.gc();
              return payload.refersTo(null);
            });
  }

  private final ExecutorService staying = Executors.newSingleThreadExecutor();

  private <T> T onNewThreadThatStays(Callable<T> work) throws Exception {
    return staying.submit(work).get();
  }

  @AfterEach
  void stopThread() {
    staying.shutdown();
  }

  @Test
  void checkedExceptionsPassThroughAsTheyAre() {
    IOException failure = new IOException();
    Throwable caught = null;
    try {
      Trace.callWithId(
          () -> {
            throw failure;
          });
    } catch (IOException e) {
      caught = e;
    }
    assertThat(caught).isSameAs(failure);
    assertThat(Trace.currentId()).isNull();
  }

  @Test
  void aBoundFunctionOpensAScopeEachTime() throws Exception {
    Callable<String> fresh = Trace.bindId(Trace::requireId);
    assertThat(fresh.call()).isNotEqualTo(fresh.call());
    assertThat(Trace.callWithId("ignored", Trace.bindId("A", Trace::requireId))).isEqualTo("A");
    assertThat(Trace.bindId("A", (String s) -> s + Seen.id()).apply("id ")).isEqualTo("id A");
    Seen seen = new Seen();
    Trace.bindId("B", () -> seen.at("run")).run();
    assertThat(seen.all()).containsExactly("run=B");
  }

  @Test
  void setIdRenamesTheRequestForAllItsWork() throws Exception {
    try (Scope a = Trace.open("A")) {
      Callable<String> later = Trace.wrap(Seen::id);
      try (Scope step = Trace.step("rename")) {
        Trace.setId("A2");
        assertThat(Seen.id()).isEqualTo("A2");
      }
      assertThat(Seen.id()).isEqualTo("A2");
      assertThat(onNewThread(later)).isEqualTo("A2");
    }
    assertThat(mdc()).isEmpty();
  }

  @Test
  void aHopKeepsItsOwnIdAndStartTime() {
    Instant before = Instant.ofEpochMilli(System.currentTimeMillis());
    TraceContext first = Trace.callWithId("A", Trace::current);
    Instant after = Instant.now();
    TraceContext second = Trace.callWithId("A", Trace::current);

    assertThat(first.startedAt()).isBetween(before, after);
    assertThat(first.hopId()).matches("[0-9a-f]{16}").isEqualTo(first.hopId());
    assertThat(second.hopId()).isNotEqualTo(first.hopId());
  }

  @Test
  void anInboundHopsStartIsTrueHoweverLateItIsAskedFor() {
    Propagator<Map<String, String>> plain = Propagator.of("map", Carrier.forMap());
    Instant before = nextMillisecond();
    TraceContext context = plain.extract(Map.of("x-request-id", "A"));
    Instant after = nextMillisecond();

    assertThat(context.startedAt()).isAfterOrEqualTo(before).isBefore(after);
  }

  private static Instant nextMillisecond() {
    long now = System.currentTimeMillis();
    while (System.currentTimeMillis() == now) {
      Thread.onSpinWait();
    }
    return Instant.ofEpochMilli(now + 1);
  }

  @Test
  void thePathIsNewestFirstAndStopsAt64Steps() {
    try (Scope outer = Trace.step("Orders.place");
        Scope inner = Trace.step("Stock.take")) {
      assertThat(Trace.path()).containsExactly("Stock.take", "Orders.place").isUnmodifiable();
      assertThat(pathAfter(100)).hasSize(64).endsWith("Orders.place");
    }
    assertThat(Trace.path()).isEmpty();
    assertThat(log.containing("call path has 64")).hasSize(1);
  }

  private static List<String> pathAfter(int steps) {
    try (Scope step = Trace.step("step")) {
      return steps == 1 ? Trace.path() : pathAfter(steps - 1);
    }
  }
}
