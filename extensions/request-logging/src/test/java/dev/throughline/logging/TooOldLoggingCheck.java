package dev.throughline.logging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.fail;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.core.status.Status;
import dev.throughline.fixtures.Includes;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.event.Level;

/** Run by the matrix alone, on Logback 1.2 and SLF4J 1.7. */
class TooOldLoggingCheck {

  @ParameterizedTest
  @ValueSource(strings = {"console", "json-console", "files"})
  void anIncludeReportsTheVersionAndLoggingDoesNotThrow(String include, @TempDir Path folder) {
    LoggerContext context = new LoggerContext();
    try {
      Includes.configure(context, List.of("logging/" + include), "LOG_DIR=" + folder);
      context.getLogger("app").info("a line");

      assertThat(context.getStatusManager().getCopyOfStatusList())
          .filteredOn(status -> status.getLevel() == Status.ERROR && status.getThrowable() != null)
          .first()
          .satisfies(
              status ->
                  assertThat(status.getThrowable())
                      .hasStackTraceContaining("needs Logback 1.3 or later"));
    } finally {
      context.stop();
    }
  }

  @Test
  void levelOverridesAreRefusedByName() {
    assertThatIllegalStateException()
        .isThrownBy(() -> LevelOverrides.set(LevelOverride.to(Level.DEBUG)))
        .withMessageContaining("needs Logback 1.3 or later");
    assertThat(LevelOverrides.list()).isEmpty();
  }

  @Test
  void whatLogsKeyValuesIsRefusedBeforeAnyWorkIsDone() {
    List<ThrowingCallable> parts =
        List.of(
            AccessLog::new,
            () -> PrintCapture.start().close(),
            () -> Timing.run("work", () -> fail("ran")),
            () -> Timing.<CompletableFuture<String>>future("work", () -> fail("ran")).join());

    for (ThrowingCallable part : parts) {
      assertThatIllegalStateException()
          .isThrownBy(part)
          .withMessageContaining("needs SLF4J 2.0 or later");
    }
  }
}
