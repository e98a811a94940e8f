package dev.throughline.store;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes batches to a store, each whole or not at all. For one thread at a time. */
final class Transactions implements AutoCloseable {
  private static final String TOUCH_REQUEST =
      """
      INSERT INTO requests (id, started, ended, failed) VALUES (?, ?, ?, ?)
      ON CONFLICT (id) DO UPDATE SET started = min(started, excluded.started),
        ended = max(ended, excluded.ended), failed = failed OR excluded.failed
      RETURNING key, started
      """;

  /** What one batch knows of a request. */
  private static final class Span {
    long started = Long.MAX_VALUE;
    long ended = Long.MIN_VALUE;
    boolean failed;
    long key;
  }

  private final Path file;
  private final Retention retention;
  private final Beginnings beginnings;
  private @Nullable Connection open;
  private @Nullable Object openFileKey;

  Transactions(Path file, Retention retention, Beginnings beginnings) {
    this.beginnings = beginnings;
    this.file = file;
    this.retention = retention;
  }

  @CanIgnoreReturnValue
  Connection connect() throws SQLException, IOException {
    // What is written to a file that has been deleted would be lost without a word.
    if (open != null && !(Files.exists(file) && Objects.equals(openFileKey, fileKey()))) {
      close();
    }
    if (open == null) {
      open = StoreFile.openToWrite(file);
      openFileKey = fileKey();
    }
    return open;
  }

  /** Returns whether retention has more to do. */
  boolean write(List<Row> rows, List<Gap> gaps) throws SQLException, IOException {
    Connection db = connect();
    Sql.update(db, "BEGIN IMMEDIATE");
    try {
      // A later release may have changed the file since we opened it.
      Schema.isPresent(db, file);
      insert(db, rows);
      for (Gap lost : gaps) {
        mark(db, lost.widened());
      }
      boolean more = retention.step(db);
      Sql.update(db, "COMMIT");
      return more;
    } catch (SQLException | IOException | RuntimeException | Error e) {
      close(); // Which rolls back, whatever state the failure has left.
      throw e;
    }
  }

  private static void mark(Connection db, Gap gap) throws SQLException {
    Sql.update(db, "DELETE FROM gaps WHERE request_id = ?", gap.requestId());
    Sql.update(db, "INSERT INTO gaps VALUES (?, ?, ?)", gap.requestId(), gap.since(), gap.until());
  }

  private void insert(Connection db, List<Row> rows) throws SQLException {
    Map<String, Span> spans = touchRequests(db, rows);
    for (Row.Table table : Row.Table.values()) {
      try (PreparedStatement insert = db.prepareStatement(table.insert)) {
        for (Row row : rows) {
          if (row.table() == table) {
            insert.setLong(1, requireNonNull(spans.get(row.requestId())).key);
            for (int i = 0; i < row.values().length; i++) {
              insert.setObject(i + 2, row.values()[i]);
            }
            insert.addBatch();
          }
        }
        insert.executeBatch();
      }
    }
  }

  private Map<String, Span> touchRequests(Connection db, List<Row> rows) throws SQLException {
    Map<String, Span> spans = new LinkedHashMap<>();
    for (Row row : rows) {
      Span span = spans.computeIfAbsent(row.requestId(), id -> new Span());
      span.started = Math.min(span.started, row.started());
      span.ended = Math.max(span.ended, row.ended());
      span.failed |= row.failed();
    }
    try (PreparedStatement touch = db.prepareStatement(TOUCH_REQUEST)) {
      for (Map.Entry<String, Span> request : spans.entrySet()) {
        Span span = request.getValue();
        long began = beginnings.note(request.getKey(), span.started);
        touch.setString(1, request.getKey());
        touch.setLong(2, span.started);
        touch.setLong(3, span.ended);
        touch.setBoolean(4, span.failed);
        try (ResultSet key = touch.executeQuery()) {
          key.next();
          span.key = key.getLong(1);
          span.started = key.getLong(2);
        }
        if (began < span.started) {
          mark(db, new Gap(request.getKey(), began, span.ended));
        }
      }
    }
    return spans;
  }

  private @Nullable Object fileKey() throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
  }

  /** The last connection to close moves the write-ahead log into the file. */
  @Override
  public void close() throws SQLException {
    Connection db = open;
    open = null;
    if (db != null) {
      db.close();
    }
  }
}
