package dev.throughline.logging;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.TraceConfig;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

class LevelOverridesTest {
  private static final LevelOverride DEBUG = LevelOverride.to(Level.DEBUG);

  private final Console console = new Console("json-console");
  private final Propagator<Map<String, String>> inbound =
      Propagator.of("map", Carrier.forMap(), TraceConfig.builder().fields("userId").build());

  @AfterEach
  void stop() {
    LevelOverrides.clear();
    console.close();
  }

  /** Which of each user and logger got a DEBUG line, with the user arriving in a message. */
  private List<String> debugged() {
    int before = console.lines().size();
    for (String user : List.of("u1", "u2")) {
      for (String name : List.of("shop.orders", "shopping")) {
        try (Scope scope =
            inbound
                .extract(
                    Map.of("baggage", "userId=" + user + ",level=DEBUG", "x-log-level", "DEBUG"))
                .open()) {
          LoggerFactory.getLogger(name).debug("debug");
          LoggerFactory.getLogger(name).trace("trace");
        }
      }
    }
    return console.column("userId", "logger").stream().skip(before).toList();
  }

  @Test
  void anOverrideIsForAUserALoggerOrBoth() {
    assertThat(debugged()).isEmpty();
    LevelOverrides.set(DEBUG.forField("userId", "u1"));
    assertThat(debugged()).containsExactly("u1 shop.orders", "u1 shopping");
    assertThat(LevelOverrides.remove(DEBUG.forField("userId", "u1"))).isTrue();
    LevelOverrides.set(DEBUG.forLogger("shop"));
    assertThat(debugged()).containsExactly("u1 shop.orders", "u2 shop.orders");
    LevelOverrides.clear();
    LevelOverrides.set(DEBUG.forLogger("shop").forField("userId", "u2"));
    assertThat(debugged()).containsExactly("u2 shop.orders");
    assertThat(LevelOverrides.list()).hasToString("[DEBUG for shop where userId=u2]");
  }

  @Test
  void itSurvivesAReloadAndEndsAtItsExpiry() {
    LevelOverrides.set(DEBUG.forLogger("shopping"));
    console.configure("json-console");
    assertThat(debugged()).hasSize(2);
    LevelOverrides.set(DEBUG.forLogger("shopping").expiringIn(Duration.ofMillis(50)));
    await().until(() -> LevelOverrides.list().isEmpty());
    assertThat(debugged()).isEmpty();
  }
}
