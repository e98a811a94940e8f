package dev.throughline.viewer;

import ch.qos.logback.classic.LoggerContext;
import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.fixtures.Includes;
import dev.throughline.viewer.internal.formats.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;

/** Gives each test a folder, and ways to put logs and stores in it. */
abstract class ViewerTest {
  static final Path SAMPLES = Path.of("src/test/resources/samples");

  @TempDir Path folder;

  Path write(String name, String... lines) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, String.join("\n", lines) + "\n");
  }

  /** A JSON line at this second of one minute; single quotes in {@code more} stand for double. */
  static String line(double second, String id, String message, String... more) {
    return Json.of(
            Json.object(
                "time",
                Instant.parse("2026-12-01T10:00:00Z")
                    .plusMillis(Math.round(second * 1000))
                    .toString(),
                "requestId",
                id,
                "msg",
                message))
        .replaceFirst(
            "}$",
            Stream.of(more).map(each -> "," + each.replace('\'', '"')).collect(Collectors.joining())
                + "}");
  }

  /** Runs one hop of a service that writes {@code logs.sqlite}, and whatever else is included. */
  Path storeHop(String service, String id, Consumer<Logger> work, String... includes) {
    return storeHop(service, Map.of("x-request-id", id), work, includes);
  }

  Path storeHop(
      String service, Map<String, String> headers, Consumer<Logger> work, String... includes) {
    Path store = folder.resolve("logs.sqlite");
    LoggerContext context =
        Includes.newContext(
            Stream.concat(Stream.of("store/sqlite"), Stream.of(includes)).toList(),
            "SERVICE_NAME=" + service,
            "LOG_STORE=" + store,
            "LOG_DIR=" + folder);
    try {
      Propagator.of("job", Carrier.forMap())
          .receive(headers, "work of " + service)
          .run(() -> work.accept(context.getLogger("shop")));
    } finally {
      context.stop();
    }
    return store;
  }

  static void markLost(Path store, String id) throws SQLException {
    try (java.sql.Connection db = DriverManager.getConnection("jdbc:sqlite:" + store);
        PreparedStatement insert = db.prepareStatement("INSERT INTO gaps VALUES (?, 1, 1)")) {
      insert.setString(1, id);
      insert.executeUpdate();
    }
  }
}
