package dev.throughline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.fixtures.LogLines;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

class MdcTest extends CoreTest {
  private static final Logger logger = LoggerFactory.getLogger(MdcTest.class);

  @AfterEach
  void clearMdc() {
    MDC.clear();
  }

  @Test
  void aFieldIsOnTheNextLineAndGoneAfterTheRequest() {
    Trace.runWithId(
        "A",
        () -> {
          logger.info("before");
          Trace.put("user", "u1");
          logger.info("after");
        });
    logger.info("outside");

    assertThat(log.all())
        .extracting(LogLines.Line::mdc)
        .containsExactly(
            Map.of("requestId", "A"), Map.of("requestId", "A", "user", "u1"), Map.of());
  }

  @Test
  void theApplicationsOwnValuesComeBack() {
    Map<String, String> own = Map.of("requestId", "own", "user", "own", "other", "own");
    MDC.setContextMap(own);
    try (Scope a = Trace.open("A")) {
      Trace.put("user", "u1");
      assertThat(mdc()).isEqualTo(Map.of("requestId", "A", "user", "u1", "other", "own"));
      Trace.remove("user");
      assertThat(MDC.get("user")).isEqualTo("own");
      Trace.put("user", "u2");
    }
    assertThat(mdc()).isEqualTo(own);
  }

  @Test
  void afterAClearTheNextScopeIsRightAgain() {
    MDC.put("requestId", "own");
    try (Scope a = Trace.open("A")) {
      Trace.put("user", "u1");
      try (Scope step = Trace.step("clears")) {
        MDC.clear();
      }
      assertThat(mdc()).isEqualTo(Map.of("requestId", "A", "user", "u1"));
      MDC.clear();
      Trace.current()
          .run(() -> assertThat(mdc()).isEqualTo(Map.of("requestId", "A", "user", "u1")));
    }
    assertThat(mdc()).isEqualTo(Map.of("requestId", "own"));
  }

  @Test
  void anotherRequestsFieldsAreHidden() {
    TraceContext b = Trace.callWithId("B", Trace::current);
    try (Scope a = Trace.open("A")) {
      Trace.put("user", "u1");
      b.run(() -> assertThat(mdc()).isEqualTo(Map.of("requestId", "B")));
      assertThat(MDC.get("user")).isEqualTo("u1");
    }
  }

  @Test
  void theKeyAndTheMirrorAreProcessWideSettings() {
    try (Scope openedEarlier = Trace.open("A")) {
      Propagator.of(
          "map", Carrier.forMap(), TraceConfig.from(Map.of("throughline.mdc-key", "rid")));
    }
    Propagator.of("map", Carrier.forMap(), TraceConfig.builder().echo(false).build());
    assertThat(Trace.callWithId("B", CoreTest::mdc)).isEqualTo(Map.of("rid", "B"));

    TraceConfig.setDefaults(TraceConfig.builder().mdc(false).build());
    try (Scope c = Trace.open("C")) {
      Trace.put("user", "u1");
      assertThat(mdc()).isEmpty();
    }
  }

  @Test
  void withHopsOnTheHopIdIsLoggedButIsNoField() {
    TraceConfig.setDefaults(TraceConfig.builder().hops(true).build());
    try (Scope a = Trace.open("A")) {
      assertThat(MDC.get("hopId")).isNotNull().isEqualTo(Trace.current().hopId());
      assertThat(Trace.current().fields()).isEmpty();
    }
    assertThat(mdc()).isEmpty();
  }
}
