package dev.throughline.examples;

import static java.util.concurrent.TimeUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.ScopeLeaks;
import dev.throughline.Trace;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Run by {@code testing/soak/run}. Its name keeps it out of the ordinary build. */
@Timeout(value = 3, unit = HOURS)
class SoakCheck {
  private static final long REQUESTS = Long.getLong("soak.requests", 1_000_000);
  private static final double MAX_GROWTH = 1.10;

  @BeforeEach
  void theLeakCheckIsOff() {
    try (Scope scope = Trace.open()) {
      assertThat(ScopeLeaks.unclosed()).as("scopes tracked; use testing/soak/run").isEmpty();
    }
  }

  @Test
  void everyRequestKeepsItsIdAndTheHeapDoesNotGrow() throws Exception {
    long first = REQUESTS / 10;
    List<Long> heap = new ArrayList<>();
    Inspector.Findings findings;
    try (var brokers = BrokerProcess.start()) {
      findings =
          Chain.run(
              brokers.kafka(),
              brokers.amqp(),
              List.of(first, REQUESTS - first),
              32,
              () -> heap.add(liveHeap()));
    }

    System.out.printf(
        "Chain: %d faults; ids checked: %s%n", findings.faultCount(), findings.visits());
    assertThat(findings.firstFaults()).isEmpty();
    assertThat(findings.visits())
        .containsOnlyKeys(Chain.PLACES)
        .allSatisfy((place, visits) -> assertThat(visits).as(place).isEqualTo(REQUESTS));
    assertSteady("Chain", first, heap.get(0), REQUESTS, heap.get(1));
  }

  @Test
  void invalidHeadersAddNoMemoryAndOneWarningAMinute() throws Exception {
    long calls = REQUESTS / 5;
    long first = calls / 10;
    long rejectedBefore = Trace.rejectedHeaders();
    long start = System.nanoTime();
    try (var flood = new Flood()) {
      flood.send(0, first);
      long early = liveHeap();
      flood.send(first, calls);
      long late = liveHeap();
      Duration took = Duration.ofNanos(System.nanoTime() - start);
      long rejected = Trace.rejectedHeaders() - rejectedBefore;

      System.out.printf(
          "Flood: %,d invalid headers in %d s gave %d warnings of %d kinds%n",
          rejected,
          took.toSeconds(),
          flood.warnings().values().stream().mapToLong(n -> n).sum(),
          flood.warnings().size());
      assertThat(flood.callsWithNewId()).isEqualTo(calls);
      assertThat(rejected).isEqualTo(calls * Flood.HEADERS.size());
      for (String header : Flood.HEADERS) {
        assertThat(flood.warnings().keySet())
            .filteredOn(warning -> warning.contains(header))
            .as("warnings about %s, which was sent with three faults at most", header)
            .hasSizeBetween(1, 3);
      }
      assertThat(flood.warnings())
          .allSatisfy(
              (warning, times) -> {
                assertThat(warning).doesNotContain(Flood.MARK);
                assertThat(times).as(warning).isLessThanOrEqualTo(1 + took.toMinutes());
              });
      assertSteady("Flood", first, early, calls, late);
    }
  }

  @Test
  void theMeasureOfTheHeapSeesWhatIsHeld() {
    long before = liveHeap();
    List<String> held = IntStream.range(0, 100_000).mapToObj(n -> "request-" + n).toList();
    try {
      assertThat((double) liveHeap()).isGreaterThan(before * MAX_GROWTH);
    } finally {
      Reference.reachabilityFence(held);
    }
  }

  private static void assertSteady(String name, long first, long early, long last, long late) {
    System.out.printf(
        "%s: live heap %,d bytes after %,d requests, %,d after %,d (%+.1f%%)%n",
        name, early, first, late, last, 100.0 * (late - early) / early);
    assertThat((double) late).as("live heap").isLessThanOrEqualTo(early * MAX_GROWTH);
  }

  /** Collects until nothing more comes free, and reads what the last collection left. */
  private static long liveHeap() {
    long least = Long.MAX_VALUE;
    while (true) {
      System.gc();
      long used =
          ManagementFactory.getMemoryPoolMXBeans().stream()
              .filter(pool -> pool.getType() == MemoryType.HEAP)
              .mapToLong(pool -> pool.getCollectionUsage().getUsed())
              .sum();
      if (used >= least) {
        return least;
      }
      least = used;
    }
  }
}
