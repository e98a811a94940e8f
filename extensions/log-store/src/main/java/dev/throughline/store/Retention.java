package dev.throughline.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Removes the oldest requests, each one whole, when they are too old or the file is too large. */
record Retention(Duration maxAge, long maxBytes) {
  private static final int REQUESTS_A_STEP = 200;

  /** A request that begins this soon after a removed one ended may be the rest of it. */
  private static final long MARGIN = Micros.of(Duration.ofSeconds(1));

  /** Does a bounded part of the work, in the caller's transaction, and says if there is more. */
  boolean step(Connection db) throws SQLException {
    long cutoff = Micros.now() - Micros.of(maxAge);
    boolean tooLarge = isTooLarge(db);
    List<long[]> oldest = new ArrayList<>();
    try (PreparedStatement query =
            Sql.prepare(
                db,
                "SELECT key, ended FROM requests WHERE started < ? ORDER BY started LIMIT ?",
                tooLarge ? Long.MAX_VALUE : cutoff,
                REQUESTS_A_STEP);
        ResultSet found = query.executeQuery()) {
      while (found.next()) {
        oldest.add(new long[] {found.getLong(1), found.getLong(2)});
      }
    }
    long removedUntil = 0;
    for (long[] request : oldest) {
      long key = request[0];
      long ended = request[1];
      if (ended < cutoff || (tooLarge && isTooLarge(db))) {
        remove(db, key);
        removedUntil = Math.max(removedUntil, ended);
      } else if (!tooLarge) {
        trim(db, key, cutoff);
        removedUntil = Math.max(removedUntil, cutoff);
      } else {
        break;
      }
    }
    if (removedUntil > 0) {
      noteRemoval(db, removedUntil + MARGIN);
      try (Statement sql = db.createStatement()) {
        sql.executeUpdate("PRAGMA incremental_vacuum");
      }
    }
    return removedUntil > 0 && (tooLarge || oldest.size() == REQUESTS_A_STEP);
  }

  private boolean isTooLarge(Connection db) throws SQLException {
    return Sql.number(
            db,
            "SELECT (page_count - freelist_count) * page_size"
                + " FROM pragma_page_count, pragma_freelist_count, pragma_page_size")
        > maxBytes;
  }

  private static void remove(Connection db, long key) throws SQLException {
    Sql.update(db, "DELETE FROM lines WHERE request = ?", key);
    Sql.update(db, "DELETE FROM hops WHERE request = ?", key);
    Sql.update(
        db, "DELETE FROM gaps WHERE request_id = (SELECT id FROM requests WHERE key = ?)", key);
    Sql.update(db, "DELETE FROM requests WHERE key = ?", key);
  }

  /** For an id that is in use for longer than the store keeps anything. */
  private static void trim(Connection db, long key, long cutoff) throws SQLException {
    Sql.update(db, "DELETE FROM lines WHERE request = ? AND time < ?", key, cutoff);
    Sql.update(db, "DELETE FROM hops WHERE request = ? AND ended < ?", key, cutoff);
    Sql.update(db, "UPDATE requests SET started = ? WHERE key = ?", cutoff, key);
  }

  /** One gap, from the beginning of time, stands for all that was removed and all older gaps. */
  private static void noteRemoval(Connection db, long until) throws SQLException {
    long before =
        Sql.number(db, "SELECT max(until) FROM gaps WHERE request_id IS NULL AND since = 0");
    if (until > before) {
      Sql.update(db, "DELETE FROM gaps WHERE until < ?", until);
      Sql.update(db, "INSERT INTO gaps VALUES (NULL, 0, ?)", until);
    }
  }
}
