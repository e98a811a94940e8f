package dev.throughline;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

class InheritedScopesTest {
  private final TraceContext a = Trace.callWithId("A", Trace::current);

  @Test
  void aWorkerLosesItsIdWithItsBlocksAndDoesNotFallBackToTheThreads() {
    try (Scope b = Trace.open("B")) {
      try (Scope task = InheritedScopes.open(a);
          Scope block = Trace.openField("item", "7")) {
        InheritedScopes.disinherit(() -> false);
        assertThat(seen()).isEqualTo("A A");

        InheritedScopes.disinherit(() -> true);
        assertThat(seen()).isEqualTo("null null");
        assertThat(MDC.get("item")).isNull();
      }
      assertThat(seen()).isEqualTo("B B");
    }
  }

  @Test
  void aWrappedTaskKeepsItsIdThoughTheScopeBelowItIsEmptied() {
    try (Scope task = InheritedScopes.open(a)) {
      try (Scope wrapped = a.open()) {
        InheritedScopes.disinherit(() -> true);
        assertThat(seen()).isEqualTo("A A");
      }
      assertThat(seen()).isEqualTo("null null");
    }
  }

  @Test
  void aHandOffFromNoRequestOrAnotherCoreHidesTheThreadsContext() {
    try (Scope b = Trace.open("B");
        Scope task = InheritedScopes.open("another core's")) {
      assertThat(seen()).isEqualTo("null null");
      assertThat(InheritedScopes.capture()).isNull();
      assertThat(InheritedScopes.open(null)).isNull();
    }
  }

  private static String seen() {
    return Trace.currentId() + " " + MDC.get("requestId");
  }
}
