package dev.throughline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.fixtures.LogLines;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HeaderCaseTest {
  @Test
  void aMapsHeaderKeepsItsSpellingAndPlaceAndIsThereOnce() {
    Map<String, String> message = new LinkedHashMap<>();
    message.put("X-Request-ID", "not an id");
    message.put("other", "1");
    message.put("X-REQUEST-ID", "second");
    Trace.runWithId("A", () -> Propagator.of("map", Carrier.forMap()).inject(message));
    assertThat(message.toString()).isEqualTo("{X-Request-ID=A, other=1}");
  }

  @Test
  void otherCarriersGetLowerCaseWhateverTheSetting() {
    TraceConfig config =
        TraceConfig.from(
            Map.of("throughline.header", "traceId", "throughline.header-case", "as-given"));
    Map<String, String> message = new LinkedHashMap<>();
    Trace.runWithId("A", () -> Propagator.of("map", Carrier.forMap(), config).inject(message));
    assertThat(message).isEqualTo(Map.of("traceid", "A"));
    assertThat(config.header()).isEqualTo("traceid");
  }

  @Test
  void capitalsGetOneHintUnlessTheCaseWasChosen() {
    try (LogLines lines = new LogLines()) {
      for (TraceConfig.HeaderCase chosen : TraceConfig.HeaderCase.values()) {
        assertThat(TraceConfig.builder().header("Chosen").headerCase(chosen).build().headerCase())
            .isEqualTo(chosen);
      }
      assertThat(TraceConfig.builder().header("Hinted").build().toBuilder().build().headerCase())
          .isEqualTo(TraceConfig.HeaderCase.LOWER);
      assertThat(lines.containing("header-case"))
          .extracting(LogLines.Line::message)
          .singleElement()
          .asString()
          .contains("Hinted", "throughline.header-case=as-given");
    }
  }
}
