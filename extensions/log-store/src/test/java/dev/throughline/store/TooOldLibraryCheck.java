package dev.throughline.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.core.status.Status;
import dev.throughline.Trace;
import dev.throughline.fixtures.Includes;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Run by the matrix alone, on sqlite-jdbc 3.34. */
class TooOldLibraryCheck {

  @Test
  void theStoreIsOffAndSaysWhy(@TempDir Path folder) {
    Path file = folder.resolve("logs.sqlite");
    LoggerContext context = new LoggerContext();
    try {
      Includes.configure(context, List.of("store/sqlite"), "LOG_STORE=" + file);
      Trace.runWithId(() -> context.getLogger("app").info("a line"));

      assertThat(context.getStatusManager().getCopyOfStatusList())
          .filteredOn(status -> status.getLevel() == Status.ERROR)
          .singleElement()
          .satisfies(
              status ->
                  assertThat(status.getMessage())
                      .contains("The log store is off", "needs sqlite-jdbc 3.35 or later"));
      assertThat(file).doesNotExist();
    } finally {
      context.stop();
    }
  }

  @Test
  void readingIsRefusedByName(@TempDir Path folder) {
    assertThatIllegalStateException()
        .isThrownBy(() -> LogStore.open(folder.resolve("logs.sqlite")).close())
        .withMessageContaining("needs sqlite-jdbc 3.35 or later");
  }
}
