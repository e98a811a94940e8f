package dev.throughline.logging;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.core.status.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;

class BadMaskSettingTest {
  @ParameterizedTest
  @CsvSource({
    "console, LOG_MASK_RULE, com.mill.Missing",
    "json-console, LOG_MASK_RULE, java.lang.String",
    "files, LOG_MASK_RULE, com.mill.Missing",
    "json-console, LOG_MASK_NAMES, pin;iban",
    "console, LOG_MASK_NAMES, ','"
  })
  void itIsAnErrorAtStartUpAndNothingIsShown(
      String include, String setting, String value, @TempDir Path folder) throws IOException {
    var context = (LoggerContext) LoggerFactory.getILoggerFactory();
    context.getStatusManager().clear();
    try (Console console = new Console(include, setting + "=" + value, "LOG_DIR=" + folder)) {
      assertThat(context.getStatusManager().getCopyOfStatusList())
          .filteredOn(status -> status.getLevel() == Status.ERROR)
          .anySatisfy(status -> assertThat(status.getMessage()).contains(setting, value));

      context
          .getLogger("mill")
          .atError()
          .addKeyValue("pin", 41114111)
          .setCause(new IOException("41114111"))
          .log("card 41114111");

      assertThat(
              include.equals("files")
                  ? Files.readString(folder.resolve("app.log"))
                  : String.join("\n", console.lines()))
          .contains(setting + ") is corrected")
          .doesNotContain("41114111");
    }
  }
}
