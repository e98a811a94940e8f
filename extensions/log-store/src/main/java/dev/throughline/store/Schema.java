package dev.throughline.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** The tables of a store, and how to tell a store from any other file. */
final class Schema {
  /** "Thru" in ASCII. */
  static final int APPLICATION_ID = 0x54687275;

  static final int VERSION = 1;

  // Rows name their request by its key, so that only one index is in the random order of ids.
  private static final String TABLES =
      """
      CREATE TABLE requests (key INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE,
        started INTEGER NOT NULL, ended INTEGER NOT NULL, failed INTEGER NOT NULL);
      CREATE INDEX requests_by_start ON requests (started);
      CREATE INDEX failed_requests ON requests (started) WHERE failed;
      CREATE TABLE lines (request INTEGER NOT NULL, time INTEGER NOT NULL, service TEXT NOT NULL,
        hop_id TEXT, level TEXT NOT NULL, logger TEXT NOT NULL, thread TEXT NOT NULL,
        message TEXT NOT NULL, fields TEXT, stack_trace TEXT);
      CREATE INDEX lines_by_request ON lines (request, time);
      CREATE TABLE hops (request INTEGER NOT NULL, started INTEGER NOT NULL, ended INTEGER NOT NULL,
        service TEXT NOT NULL, id TEXT NOT NULL, transport TEXT NOT NULL, operation TEXT NOT NULL,
        outcome TEXT NOT NULL, status TEXT, fields TEXT, request_body TEXT, response_body TEXT);
      CREATE INDEX hops_by_request ON hops (request, started);
      CREATE TABLE gaps (request_id TEXT, since INTEGER NOT NULL, until INTEGER NOT NULL);
      CREATE INDEX gaps_by_request ON gaps (request_id, until);
      """;

  /** A file that is not ours to read or write. */
  static final class Refusal extends IOException {
    private static final long serialVersionUID = 1;

    Refusal(Path file, String reason) {
      super(file + " " + reason + ". It was left untouched.");
    }

    static Refusal foreign(Path file) {
      return new Refusal(file, "is not a Throughline log store");
    }
  }

  private Schema() {}

  /** Returns true for a store, and false for a database with nothing in it. */
  static boolean isPresent(Connection db, Path file) throws SQLException, Refusal {
    // One statement, so that another process cannot create the tables between the questions.
    try (Statement sql = db.createStatement();
        ResultSet header =
            sql.executeQuery(
                "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)"
                    + " FROM pragma_application_id, pragma_user_version")) {
      header.next();
      int application = header.getInt(1);
      int version = header.getInt(2);
      if (application == 0 && version == 0 && header.getInt(3) == 0) {
        return false;
      }
      if (application != APPLICATION_ID || version < 1) {
        throw Refusal.foreign(file);
      }
      if (version > VERSION) {
        throw new Refusal(
            file,
            "is a log store of version %d, and this release knows only version %d"
                .formatted(version, VERSION));
      }
      return true;
    }
  }

  /** Any number of processes may do this at once. */
  static void createIfAbsent(Connection db, Path file) throws SQLException, IOException {
    if (isPresent(db, file)) {
      return;
    }
    try (Statement sql = db.createStatement()) {
      sql.execute("PRAGMA auto_vacuum = INCREMENTAL");
      sql.execute("BEGIN IMMEDIATE");
      if (!isPresent(db, file)) {
        removeStaleIndex(db, file);
        sql.executeUpdate(TABLES);
        sql.execute("PRAGMA application_id = " + APPLICATION_ID);
        sql.execute("PRAGMA user_version = " + VERSION);
      }
      sql.execute("COMMIT");
    }
  }

  /**
   * SQLite removes the write-ahead log of a deleted store, but would trust that log's index while
   * another process has it open. The caller's lock keeps anyone from making a new one meanwhile.
   */
  private static void removeStaleIndex(Connection db, Path file) throws SQLException, IOException {
    if (Sql.number(db, "SELECT journal_mode = 'wal' FROM pragma_journal_mode") == 0) {
      Files.deleteIfExists(Path.of(file.toRealPath() + "-shm"));
    }
  }
}
