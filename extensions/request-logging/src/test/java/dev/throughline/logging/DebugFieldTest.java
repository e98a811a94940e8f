package dev.throughline.logging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.TraceConfig;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class DebugFieldTest {
  private final TraceConfig config = TraceConfig.builder().debugField("debug=x-debug").build();
  private final Console console = new Console("json-console");

  @BeforeEach
  void start() {
    LevelOverrides.useDebugField(config);
  }

  @AfterEach
  void stop() {
    LevelOverrides.useDebugField(null);
    console.close();
  }

  @Test
  void onlyTheRequestThatAsksGetsDebugAndItsNextHopToo() {
    Propagator<Map<String, String>> service = Propagator.of("map", Carrier.forMap(), config);
    Map<String, String> sent = new HashMap<>();
    service.inject(service.extract(asking("A")), sent);

    assertThat(isDebugged(config, sent)).isTrue();
    assertThat(isDebugged(config, Map.of("x-request-id", "B"))).isFalse();
  }

  @Test
  void anUntrustedPeerCannotAsk() {
    assertThat(isDebugged(config.toBuilder().trustInbound(false).build(), asking("A"))).isFalse();
  }

  @Test
  void requestsAreLimitedWithOneWarning() {
    assertThat(IntStream.range(0, 15).filter(i -> isDebugged(config, asking("id-" + i))).count())
        .isEqualTo(10);
    assertThat(console.lines()).filteredOn(line -> line.contains("DEBUG was refused")).hasSize(1);
  }

  @Test
  void reusingAnIdIsLimitedToo() {
    assertThat(IntStream.range(0, 10_005).filter(i -> isDebugged(config, asking("A"))).count())
        .isEqualTo(10_000);
  }

  private static Map<String, String> asking(String id) {
    return Map.of("x-request-id", id, "x-debug", "true");
  }

  private static boolean isDebugged(TraceConfig config, Map<String, String> message) {
    try (Scope scope = Propagator.of("map", Carrier.forMap(), config).extract(message).open()) {
      return LoggerFactory.getLogger("shop").isDebugEnabled();
    }
  }
}
