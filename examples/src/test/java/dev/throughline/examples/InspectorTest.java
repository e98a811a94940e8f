package dev.throughline.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

/** The end-to-end test is worth only as much as its inspector notices. */
class InspectorTest {
  private final Inspector inspector = new Inspector();

  @Test
  void noticesMissingWrongAndLeftOverIds() {
    inspector.expectId("missing", "a");
    try (Scope scope = Trace.open("b")) {
      inspector.expectId("right", "b");
      inspector.expectId("wrong", "a");
      inspector.expectNothing("thread");
    }
    try (var stale = MDC.putCloseable("requestId", "a")) {
      inspector.expectId("MDC only", "a");
      inspector.expectNothing("MDC");
    }
    assertThat(inspector.findings().firstFaults())
        .containsExactly(
            "missing should see a, but saw null and in the MDC null",
            "wrong should see a, but saw b and in the MDC b",
            "thread kept b and in the MDC {requestId=b}",
            "MDC only should see a, but saw null and in the MDC a",
            "MDC kept null and in the MDC {requestId=a}");
  }

  @Test
  void countsEveryFaultButKeepsFew() {
    for (int i = 0; i < 100; i++) {
      inspector.expectId("missing", "a");
    }
    assertThat(inspector.findings().faultCount()).isEqualTo(100);
    assertThat(inspector.findings().firstFaults()).hasSize(20);
  }
}
