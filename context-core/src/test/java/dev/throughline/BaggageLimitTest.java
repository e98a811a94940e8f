package dev.throughline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.fixtures.LogLines;
import dev.throughline.internal.warnings.Warnings;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BaggageLimitTest {
  private final Propagator<Map<String, String>> propagator =
      Propagator.of(
          "map", Carrier.forMap(), TraceConfig.builder().fields("tenant", "a", "u=x-u").build());

  @Test
  void aFieldThatFillsTheHeaderExactlyIsSent() {
    String theirs = theirs(8192 - "tenant=acme,".length());
    assertThat(sent(Map.of("baggage", "tenant=old," + theirs), Map.of("tenant", "acme")))
        .containsEntry("baggage", "tenant=acme," + theirs);
  }

  @Test
  void oneByteMoreLeavesOutThatFieldAndItsOldValueWithAWarning() {
    Warnings.reset();
    String theirs = theirs(8193 - "tenant=acme,".length());
    try (LogLines log = new LogLines()) {
      assertThat(
              sent(Map.of("baggage", "tenant=old," + theirs), Map.of("tenant", "acme", "a", "1")))
          .containsEntry("baggage", "a=1," + theirs)
          .containsEntry("x-request-id", "A");
      assertThat(log.containing("8192 bytes")).hasSize(1);
    }
  }

  @Test
  void theLimitCountsBytesAndOtherPeoplesHeaderStaysAsItWas() {
    String theirs = "x=1 , y=" + "\u00e9".repeat(4090);
    assertThat(sent(Map.of("baggage", theirs), Map.of("tenant", "acme")))
        .containsEntry("baggage", theirs);
  }

  @Test
  void aFieldThatIsTooLargeLeavesNoOldValue() {
    String large = "%".repeat(1000);
    assertThat(
            sent(
                Map.of("baggage", "tenant=old,x=1", "x-u", "old"),
                Map.of("tenant", large, "u", large)))
        .containsEntry("baggage", "x=1")
        .containsEntry("x-u", "");
  }

  private static String theirs(int bytes) {
    return "x=" + "y".repeat(bytes - 2);
  }

  private Map<String, String> sent(Map<String, String> headers, Map<String, String> fields) {
    Map<String, String> message = new HashMap<>(headers);
    try (Scope a = Trace.open("A")) {
      fields.forEach(Trace::put);
      propagator.inject(message);
    }
    return message;
  }
}
