package dev.throughline.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.throughline.Carrier;
import dev.throughline.Trace;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.slf4j.MDC;

/** Runs tests that must fail, in an engine of their own. Their leaks come before this test's. */
@SuppressWarnings("MustBeClosedChecker")
class TraceExtensionTest {
  private static Map<String, String> leaking;

  @BeforeAll
  static void runLeakingTests() {
    leaking = failuresOf(Leaking.class);
  }

  private static Map<String, String> failuresOf(Class<?> tests) {
    Map<String, String> failures = new TreeMap<>();
    EngineTestKit.engine("junit-jupiter")
        .selectors(selectClass(tests))
        .execute()
        .testEvents()
        .finished()
        .stream()
        .forEach(
            event ->
                failures.put(
                    event.getTestDescriptor().getLegacyReportingName(),
                    event
                        .getRequiredPayload(TestExecutionResult.class)
                        .getThrowable()
                        .map(Throwable::toString)
                        .orElse("")));
    return failures;
  }

  @ParameterizedTest
  @ValueSource(strings = {"aLeftOpen", "bForgottenInsideAnother", "cLeftOpenOnAnotherThread"})
  void aLeakFailsItsTestAndNamesWhereItWasOpened(String test) {
    assertThat(leaking.get(test + "()"))
        .contains("left 1 scope(s) open", test, "TraceExtensionTest.java:");
  }

  @Test
  void theNextTestStartsClean() {
    assertThat(leaking).containsEntry("dClean()", "");
  }

  @Test
  void theContractFailsACarrierThatMindsLetterCase() {
    Map<String, String> failures = failuresOf(CaseSensitive.class);
    failures.values().removeIf(String::isEmpty);
    assertThat(failures.keySet())
        .anyMatch(name -> name.startsWith("theNameMatchesInAnyLetterCase"))
        .anyMatch(name -> name.startsWith("theCallersIdWins"))
        .noneMatch(name -> name.startsWith("withNoCurrentIdOneIsMade"));
  }

  @Nested
  @WithId("of-the-class")
  class UnderAnId {
    private String inSetUp;

    @BeforeEach
    void setUp() {
      inSetUp = Trace.currentId();
    }

    @Test
    void theClassGivesItsId() {
      assertThat(Trace.currentId()).isEqualTo("of-the-class").isEqualTo(inSetUp);
    }

    @Test
    @WithId("of-the-method")
    void theMethodWins() {
      assertThat(MDC.get("requestId")).isEqualTo("of-the-method");
    }

    @Test
    @WithId
    void blankMeansANewId() {
      assertThat(Trace.currentId()).hasSize(36);
    }
  }

  @ExtendWith(TraceExtension.class)
  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class Leaking {
    @Test
    void aLeftOpen() {
      Trace.open("A");
    }

    @Test
    void bForgottenInsideAnother() {
      Trace.runWithId(() -> Trace.step("forgotten"));
    }

    @Test
    void cLeftOpenOnAnotherThread() throws InterruptedException {
      Thread thread = new Thread(() -> Trace.open("C"));
      thread.start();
      thread.join();
    }

    @Test
    void dClean() {
      assertThat(Trace.currentId()).isNull();
    }
  }

  static class CaseSensitive extends MapContractTest {
    @Override
    Carrier<Map<String, String>> carrier() {
      return new Carrier<>() {
        @Override
        public Object get(Map<String, String> message, String name) {
          return message.get(name);
        }

        @Override
        public void set(Map<String, String> message, String name, String value) {
          message.put(name, value);
        }
      };
    }
  }
}
