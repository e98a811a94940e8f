package dev.throughline;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.throughline.fixtures.LogLines;
import dev.throughline.internal.diagnostics.Places;
import dev.throughline.internal.warnings.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.slf4j.MDC;

/** Gives each test its own log capture and warning allowance, and puts the defaults back. */
abstract class CoreTest {
  final LogLines log = new LogLines();

  @BeforeEach
  final void allowWarnings() {
    Warnings.reset();
    Places.reset();
  }

  @AfterEach
  final void restoreProcess() {
    log.close();
    System.getProperties().keySet().removeIf(key -> key.toString().startsWith("throughline."));
    TraceConfig.setDefaults(null);
  }

  static Map<String, String> mdc() {
    Map<String, String> mdc = MDC.getCopyOfContextMap();
    return mdc == null ? Map.of() : mdc;
  }

  /**
   * For tests that forget a scope on purpose: takes the leaks since {@code before} off the list.
   */
  static List<Throwable> forgive(List<Throwable> before) {
    List<Throwable> leaks = new ArrayList<>(ScopeLeaks.unclosed());
    leaks.removeAll(before);
    leaks.forEach(leak -> ScopeLeaks.closed(leak, false));
    return leaks;
  }

  static <T> T onNewThread(Callable<T> work) throws Exception {
    java.util.concurrent.FutureTask<T> task = new java.util.concurrent.FutureTask<>(work);
    new Thread(task).start();
    return task.get(60, SECONDS);
  }
}
