package dev.throughline.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.LoggerContext;
import dev.throughline.Trace;
import dev.throughline.TraceContext.Origin;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormatTest extends StoreTest {
  @Test
  void aVersion1FileOpensWholeAndTakesNewLines() throws Exception {
    try (InputStream fixture = getClass().getResourceAsStream("version-1.sqlite")) {
      Files.copy(fixture, file);
    }
    LoggerContext service = service("LOG_STORE_AGE=36500 days");
    Trace.runWithId("new", () -> service.getLogger("shop").info("today"));
    service.stop();

    Instant start = Instant.parse("2026-12-01T10:00:00.000001Z");
    assertThat(request("order-1"))
        .isEqualTo(
            new StoredRequest(
                "order-1",
                List.of(
                    new StoredHop(
                        "00f067aa0ba902b7",
                        "gateway",
                        "http",
                        "POST /orders",
                        "FAILED",
                        "502",
                        start,
                        start.plusMillis(40),
                        Map.of("method", "POST"),
                        "item=lamp",
                        "declined")),
                List.of(
                    new StoredLine(
                        start.plusMillis(1),
                        "gateway",
                        "00f067aa0ba902b7",
                        "INFO",
                        "shop.Gateway",
                        "http-1",
                        "checking out for Zoë",
                        Map.of("userId", "u1", "cents", 5900),
                        null),
                    new StoredLine(
                        start.plusMillis(30),
                        "billing",
                        null,
                        "ERROR",
                        "shop.Billing",
                        "pool-1",
                        "declined",
                        Map.of(),
                        "shop.Declined\n\tat shop.Billing.charge(Billing.java:7)")),
                false));
    assertThat(request("order-1").hops().get(0).origin()).isNull();
    assertThat(ids(RequestQuery.recent().withOrigin(Set.of(Origin.values())))).isEmpty();
    assertThat(request("order-2").mayBeIncomplete()).isTrue();
    assertThat(ids(RequestQuery.recent().failed().withField("userId", "u1")))
        .containsExactly("order-1");
    assertThat(messages("new")).containsExactly("today");
  }

  @ParameterizedTest
  @CsvSource({
    "text, is not a Throughline log store",
    "one byte, is not a Throughline log store",
    "database, is not a Throughline log store",
    "WAL database, is not a Throughline log store",
    "crashed WAL database, is not a Throughline log store",
    "newer, is a log store of version 2"
  })
  void aForeignOrNewerFileIsRefusedByNameAndLeftUntouched(String kind, String reason)
      throws Exception {
    make(kind);
    Map<Path, String> before = contents();

    LoggerContext service = service();
    Trace.runWithId("A", () -> service.getLogger("shop").info("the application goes on"));
    assertThat(complaints(service).get(0)).contains(file + " " + reason);
    assertThatThrownBy(() -> LogStore.open(file))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(file + " " + reason);
    service.stop();
    assertThat(contents()).isEqualTo(before);
  }

  @Test
  void aWriterStopsWritingAFileThatALaterReleaseHasChanged() throws Exception {
    LoggerContext service = service();
    sql("PRAGMA user_version = 2");
    Trace.runWithId("A", () -> service.getLogger("shop").info("a"));
    service.stop();

    assertThat(complaints(service)).singleElement().asString().contains("1 lines", "version 2");
    try (Connection db = jdbc()) {
      assertThat(Sql.number(db, "SELECT count(*) FROM lines")).isZero();
    }
  }

  @Test
  void readingMakesNoFile() {
    assertThatThrownBy(() -> LogStore.open(file)).hasMessageContaining(file.toString());
    assertThat(folder).isEmptyDirectory();
  }

  private void make(String kind) throws Exception {
    switch (kind) {
      case "text" -> Files.writeString(file, "a line of someone's log\n".repeat(100));
      case "one byte" -> Files.writeString(file, "x");
      case "database" -> sql("CREATE TABLE lines (text)");
      case "WAL database" -> sql("PRAGMA journal_mode = WAL; CREATE TABLE theirs (text)");
      case "crashed WAL database" -> {
        try (Connection db = jdbc();
            Statement sql = db.createStatement()) {
          sql.executeUpdate("PRAGMA journal_mode = WAL; CREATE TABLE theirs (text)");
          Path copy = folder.resolve("copy.sqlite");
          Files.copy(file, copy);
          Files.copy(Path.of(file + "-wal"), Path.of(copy + "-wal"));
          file = copy;
        }
      }
      default -> {
        service().stop();
        sql("PRAGMA user_version = 2");
      }
    }
  }

  private void sql(String statements) throws SQLException {
    try (Connection db = jdbc();
        Statement sql = db.createStatement()) {
      sql.executeUpdate(statements);
    }
  }

  /** All but SQLite's shared memory, which holds no data. */
  private Map<Path, String> contents() throws IOException {
    Map<Path, String> contents = new TreeMap<>();
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(folder, each -> !each.toString().endsWith("-shm"))) {
      for (Path each : files) {
        contents.put(each, HexFormat.of().formatHex(Files.readAllBytes(each)));
      }
    }
    return contents;
  }
}
