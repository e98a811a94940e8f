package dev.throughline.store;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.core.status.Status;
import dev.throughline.Trace;
import dev.throughline.fixtures.Includes;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a path for a store, and services that write it through the include. */
abstract class StoreTest {
  @TempDir Path folder;
  Path file;
  private final List<LoggerContext> services = new ArrayList<>();

  @BeforeEach
  final void chooseFile() {
    file = folder.resolve("logs.sqlite");
  }

  @AfterEach
  final void stopServices() {
    services.forEach(LoggerContext::stop);
  }

  LoggerContext service(String... variables) {
    String[] all =
        Stream.concat(Stream.of("LOG_STORE=" + file), Stream.of(variables)).toArray(String[]::new);
    LoggerContext context = Includes.newContext(List.of("store/sqlite"), all);
    services.add(context);
    return context;
  }

  static StoreAppender appenderOf(LoggerContext service) {
    return (StoreAppender) service.getLogger("ROOT").getAppender("STORE");
  }

  static List<String> complaints(LoggerContext service) {
    return service.getStatusManager().getCopyOfStatusList().stream()
        .filter(status -> status.getOrigin() instanceof StoreAppender)
        .map(Status::getMessage)
        .toList();
  }

  StoredRequest request(String id) throws IOException {
    try (LogStore store = LogStore.open(file)) {
      return store.request(id);
    }
  }

  List<String> messages(String id) throws IOException {
    return request(id).lines().stream().map(StoredLine::message).toList();
  }

  List<String> ids(RequestQuery query) throws IOException {
    try (LogStore store = LogStore.open(file)) {
      return store.requests(query).stream().map(RequestSummary::id).toList();
    }
  }

  Connection jdbc() throws SQLException {
    return DriverManager.getConnection("jdbc:sqlite:" + file);
  }

  static void logAt(LoggerContext service, Instant time, String id, String message) {
    var logger = service.getLogger("shop");
    var event =
        new ch.qos.logback.classic.spi.LoggingEvent(
            "", logger, ch.qos.logback.classic.Level.INFO, message, null, null);
    event.setInstant(time);
    Trace.runWithId(id, () -> logger.callAppenders(event));
  }
}
