package dev.throughline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The steps of docs/changing-headers.md, with services at neighbouring steps side by side. */
class ChangingHeadersTest extends CoreTest {
  private static final String LEGACY = "x-legacy-id";

  private final TraceConfig unmoved = TraceConfig.builder().header(LEGACY).build();
  private final TraceConfig readsBoth =
      TraceConfig.builder().alsoRead(LEGACY, "x-correlation-id", "traceparent").build();
  private final TraceConfig writesBoth = readsBoth.toBuilder().alsoWrite(LEGACY).build();
  private final TraceConfig moved = TraceConfig.builder().build();

  @Test
  void theIdSurvivesEachStepAndTheCounterShowsWhenEverySenderHasMoved() {
    long before = legacyReads();
    assertThat(through(Map.of(LEGACY, "A"), writesBoth, unmoved, writesBoth))
        .isEqualTo(Map.of(LEGACY, "A", "x-request-id", "A"));
    assertThat(legacyReads()).isEqualTo(before + 2);

    Map<String, String> request = Map.of("x-request-id", "A");
    assertThat(through(request, writesBoth, writesBoth)).containsEntry(LEGACY, "A");
    assertThat(through(request, readsBoth, writesBoth, readsBoth)).isEqualTo(request);
    assertThat(through(request, moved, readsBoth, moved)).isEqualTo(request);
    assertThat(legacyReads()).isEqualTo(before + 2);
  }

  @Test
  void aReaderThatHasNotMovedLosesTheIdOnceTheLegacyHeaderIsNoLongerWritten() {
    assertThat(through(Map.of(LEGACY, "A"), readsBoth, unmoved)).doesNotContainValue("A");
  }

  private Map<String, String> through(Map<String, String> first, TraceConfig... services) {
    Map<String, String> message = new HashMap<>(first);
    for (TraceConfig service : services) {
      String transport = service.header().equals(LEGACY) ? "unmoved" : "moving";
      Propagator<Map<String, String>> propagator =
          Propagator.of(transport, Carrier.forMap(), service);
      TraceContext context = propagator.extract(message);
      message = new HashMap<>();
      propagator.inject(context, message);
    }
    return message;
  }

  private static long legacyReads() {
    return Diagnostics.counts().getOrDefault("moving.read-from." + LEGACY, 0L);
  }
}
