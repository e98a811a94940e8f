package dev.throughline.store;

import static java.util.Objects.requireNonNull;

import dev.throughline.TraceContext.Origin;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Reads a store, also while it is being written. It never changes the file, and is thread-safe. */
public final class LogStore implements AutoCloseable {
  private static final int MAX_ROWS = 200_000;
  private static final long MAX_CHARACTERS = 32L << 20;

  private static final String SUMMARIES =
      """
      SELECT r.id, r.started, r.ended, r.failed,
        coalesce(h.service, l.service, ''), coalesce(h.operation, substr(l.message, 1, 200), '')
      FROM (SELECT * FROM requests r WHERE %s ORDER BY started DESC LIMIT ?) r
      LEFT JOIN hops h
        ON h.rowid = (SELECT rowid FROM hops WHERE request = r.key ORDER BY started LIMIT 1)
      LEFT JOIN lines l
        ON l.rowid = (SELECT rowid FROM lines WHERE request = r.key ORDER BY time LIMIT 1)
      ORDER BY r.started DESC
      """;

  private static final String ORIGINS =
      "SELECT DISTINCT %s FROM requests r JOIN hops t ON t.request = r.key WHERE r.id = ?"
          .formatted(OriginField.SQL);

  private interface RowReader<T> {
    T read(ResultSet row) throws SQLException, IOException;
  }

  private final Path file;
  private final Connection db;

  private LogStore(Path file, Connection db) {
    this.file = file;
    this.db = db;
  }

  /**
   * Opens a store for reading.
   *
   * @throws IOException naming the file, if it is missing, not a store, or from a later release
   * @throws IllegalStateException if sqlite-jdbc is older than 3.35
   */
  public static LogStore open(Path file) throws IOException {
    try {
      return new LogStore(file, StoreFile.openToRead(file));
    } catch (SQLException e) {
      throw unreadable(file, e);
    }
  }

  /**
   * Returns a request's hops and lines; none for an unknown id. It holds the earliest 200,000 of
   * them, or 32 Mi characters.
   */
  public synchronized StoredRequest request(String id) throws IOException {
    requireNonNull(id, "id");
    try {
      // One snapshot, or retention could give the key to another request between two statements.
      Sql.update(db, "BEGIN");
      try {
        Allowance allowance = new Allowance();
        List<StoredHop> hops = rowsOf("hops", "started", id, allowance, LogStore::hop);
        List<StoredLine> lines = rowsOf("lines", "time", id, allowance, LogStore::line);
        return new StoredRequest(id, hops, lines, allowance.exceeded || hasGap(id));
      } finally {
        Sql.update(db, "COMMIT");
      }
    } catch (SQLException e) {
      throw unreadable(file, e);
    }
  }

  /** Returns the requests that match, the latest start first. */
  public synchronized List<RequestSummary> requests(RequestQuery query) throws IOException {
    StringBuilder conditions = new StringBuilder("true");
    List<Object> parameters = new ArrayList<>();
    for (Condition condition : query.conditions()) {
      conditions.append(" AND ").append(condition.sql());
      parameters.addAll(condition.parameters());
    }
    parameters.add(query.limit);
    try (PreparedStatement select =
            Sql.prepare(db, SUMMARIES.formatted(conditions), parameters.toArray());
        ResultSet row = select.executeQuery()) {
      List<RequestSummary> found = new ArrayList<>();
      while (row.next()) {
        found.add(
            new RequestSummary(
                row.getString(1),
                Micros.toInstant(row.getLong(2)),
                Micros.toInstant(row.getLong(3)),
                row.getBoolean(4),
                row.getString(5),
                row.getString(6)));
      }
      return List.copyOf(found);
    } catch (SQLException e) {
      throw unreadable(file, e);
    }
  }

  /**
   * Returns the known {@linkplain StoredHop#origin origins} of a request's hops, without reading
   * its lines.
   *
   * @since 0.3.0
   */
  public synchronized Set<Origin> origins(String id) throws IOException {
    try (PreparedStatement select = Sql.prepare(db, ORIGINS, requireNonNull(id, "id"));
        ResultSet row = select.executeQuery()) {
      Set<Origin> found = EnumSet.noneOf(Origin.class);
      while (row.next()) {
        Origin origin = OriginField.read(row.getString(1));
        if (origin != null) {
          found.add(origin);
        }
      }
      return Set.copyOf(found);
    } catch (SQLException e) {
      throw unreadable(file, e);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    try {
      db.close();
    } catch (SQLException e) {
      throw unreadable(file, e);
    }
  }

  private static final class Allowance {
    int rows = MAX_ROWS;
    long characters = MAX_CHARACTERS;
    boolean exceeded;
  }

  private <T> List<T> rowsOf(
      String table, String time, String id, Allowance left, RowReader<T> reader)
      throws SQLException, IOException {
    String size =
        table.equals("lines")
            ? "length(message) + length(coalesce(stack_trace, ''))"
            : "length(coalesce(request_body, '')) + length(coalesce(response_body, ''))";
    String sql =
        """
        SELECT *, length(coalesce(fields, '')) + %s AS size FROM %s
        WHERE request = (SELECT key FROM requests r WHERE r.id = ?) ORDER BY %s, rowid
        """
            .formatted(size, table, time);
    List<T> rows = new ArrayList<>();
    try (PreparedStatement select = Sql.prepare(db, sql, id);
        ResultSet row = select.executeQuery()) {
      while (row.next()) {
        left.characters -= row.getLong("size");
        if (--left.rows < 0 || left.characters < 0) {
          left.exceeded = true;
          break;
        }
        rows.add(reader.read(row));
      }
    }
    return List.copyOf(rows);
  }

  private boolean hasGap(String id) throws SQLException, IOException {
    long started = Sql.number(db, "SELECT started FROM requests WHERE id = ?", id);
    long ended = Sql.number(db, "SELECT ended FROM requests WHERE id = ?", id);
    String marked =
        """
        SELECT EXISTS (SELECT 1 FROM gaps WHERE request_id = ?)
          OR EXISTS (SELECT 1 FROM gaps WHERE request_id IS NULL
            AND CASE WHEN ? THEN until >= ? AND since <= ? ELSE since > 0 END)
        """;
    boolean known = ended != 0;
    // An id that is not here may be one that was lost unnamed. Retention's gap, since 0, is no
    // loss.
    return Sql.number(db, marked, id, known, started, ended) != 0
        || GapFiles.beside(file).stream()
            .anyMatch(gap -> !known || (gap.until() >= started && gap.since() <= ended));
  }

  private static StoredHop hop(ResultSet row) throws SQLException, IOException {
    return new StoredHop(
        row.getString("id"),
        row.getString("service"),
        row.getString("transport"),
        row.getString("operation"),
        row.getString("outcome"),
        row.getString("status"),
        Micros.toInstant(row.getLong("started")),
        Micros.toInstant(row.getLong("ended")),
        FieldsColumn.read(row.getString("fields")),
        row.getString("request_body"),
        row.getString("response_body"));
  }

  private static StoredLine line(ResultSet row) throws SQLException, IOException {
    return new StoredLine(
        Micros.toInstant(row.getLong("time")),
        row.getString("service"),
        row.getString("hop_id"),
        row.getString("level"),
        row.getString("logger"),
        row.getString("thread"),
        row.getString("message"),
        FieldsColumn.read(row.getString("fields")),
        row.getString("stack_trace"));
  }

  private static IOException unreadable(Path file, SQLException cause) {
    return new IOException(file + " cannot be read: " + cause.getMessage(), cause);
  }
}
