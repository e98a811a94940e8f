package dev.throughline.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.core.status.Status;
import dev.throughline.Trace;
import dev.throughline.fixtures.Includes;
import dev.throughline.logging.Masking;
import dev.throughline.store.LogStore;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Logback includes under {@code dev/throughline}, and their variables. */
public class IncludesTest {
  @TempDir Path folder;

  /** Named in {@code LOG_MASK_RULE}. */
  public static final class NoKettles implements Masking.Rule {
    @Override
    public String apply(String key, String value) {
      return value.replace("kettle", "thing");
    }
  }

  private LoggerContext start(String include, String... variables) {
    Stream<String> places =
        Stream.of("LOG_DIR=" + folder, "LOG_STORE=" + folder.resolve("my.sqlite"));
    return Includes.newContext(
        List.of(include), Stream.concat(places, Stream.of(variables)).toArray(String[]::new));
  }

  /** Logs through the include with the variables that all of them share; returns the console. */
  private String logThrough(String include) {
    PrintStream console = System.out;
    var printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      LoggerContext context =
          start(
              include,
              "SERVICE_NAME=orders",
              "LOG_LEVEL=TRACE",
              "LOG_MASK_NAMES=pin",
              "LOG_MASK_WITH=HIDDEN",
              "LOG_MASK_RULE=" + NoKettles.class.getName());
      Trace.runWithId(
          "id-1",
          () -> {
            context.getLogger("shop").trace("in detail");
            context.getLogger("dev.throughline.access").error("kettle pin=1234");
          });
      context.stop();
    } finally {
      System.setOut(console);
    }
    return printed.toString(UTF_8);
  }

  @Test
  void theConsolesTakeTheirVariables() {
    assertThat(logThrough("logging/console")).contains("id-1", "thing pin=HIDDEN", "in detail");
    assertThat(logThrough("logging/json-console"))
        .contains("id-1", "orders", "thing pin=HIDDEN", "in detail");
  }

  @Test
  void theFilesKeepTheirNamesAndTakeTheirVariables() throws IOException {
    logThrough("logging/files");
    for (String name : List.of("app.log", "error.log", "access.log")) {
      assertThat(Files.readString(folder.resolve(name)))
          .contains("id-1", "orders", "thing pin=HIDDEN");
    }
    assertThat(Files.readString(folder.resolve("app.log"))).contains("in detail");
  }

  @Test
  void theStoreTakesItsVariables() throws IOException {
    logThrough("store/sqlite");
    try (LogStore store = LogStore.open(folder.resolve("my.sqlite"))) {
      assertThat(store.request("id-1").lines())
          .extracting(line -> line.service() + " " + line.message())
          .contains("orders thing pin=HIDDEN");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "logging/files, LOG_FILE_SIZE, 10MB",
    "logging/files, LOG_DAYS, 3",
    "logging/files, LOG_TOTAL_SIZE, 2GB",
    "store/sqlite, LOG_STORE_AGE, 3 days",
    "store/sqlite, LOG_STORE_SIZE, 64MB",
    "store/sqlite, LOG_STORE_QUEUE, 500"
  })
  void aLimitIsReadFromItsVariable(String include, String variable, String good) {
    assertThat(complaints(include, variable + "=" + good)).isEmpty();
    assertThat(complaints(include, variable + "=plenty")).anyMatch(text -> text.contains("plenty"));
  }

  @Test
  void theStoreReadsWhatToIgnoreFromItsVariable() {
    String tooMany = IntStream.range(0, 1000).mapToObj(i -> "/" + i).collect(joining(","));
    assertThat(complaints("store/sqlite", "LOG_STORE_IGNORE=/health*")).isEmpty();
    assertThat(complaints("store/sqlite", "LOG_STORE_IGNORE=" + tooMany)).isNotEmpty();
  }

  private List<String> complaints(String include, String variable) {
    LoggerContext context = start(include, variable);
    try {
      return context.getStatusManager().getCopyOfStatusList().stream()
          .filter(status -> status.getLevel() >= Status.WARN)
          .map(Object::toString)
          .toList();
    } finally {
      context.stop();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "logging/console, ROOT, CONSOLE",
    "logging/json-console, ROOT, JSON_CONSOLE",
    "logging/files, ROOT, APP_FILE",
    "logging/files, ROOT, ERROR_FILE",
    "logging/files, dev.throughline.access, ACCESS_FILE",
    "store/sqlite, ROOT, STORE"
  })
  void anAppenderKeepsTheNameThatUsersReferTo(String include, String logger, String appender) {
    LoggerContext context = start(include);
    try {
      assertThat(context.getLogger(logger).getAppender(appender)).isNotNull();
    } finally {
      context.stop();
    }
  }
}
