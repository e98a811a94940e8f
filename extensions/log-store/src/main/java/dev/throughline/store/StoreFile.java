package dev.throughline.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** Opens a store, having made sure, without changing the file, that it is one. */
final class StoreFile {
  private static final int SMALLEST_DATABASE_BYTES = 512;
  private static final int BUSY_MILLIS = 2000;

  private StoreFile() {}

  static Connection openToRead(Path file) throws SQLException, IOException {
    if (!Files.exists(file)) {
      throw new NoSuchFileException(file.toString(), null, "there is no such log store");
    }
    refuseUnlessOurs(file);
    // A reader of a WAL database makes two files beside it, unless it is told that nobody writes.
    Path real = file.toRealPath();
    boolean archived = !Files.isWritable(real.getParent()) && !Files.exists(Path.of(real + "-wal"));
    Connection db = connect(file, true, archived);
    try {
      if (!Schema.isPresent(db, file)) {
        throw Schema.Refusal.foreign(file);
      }
      return db;
    } catch (SQLException | IOException e) {
      db.close();
      throw e;
    }
  }

  static Connection openToWrite(Path file) throws SQLException, IOException {
    Path folder = requireNonNull(file.toAbsolutePath().getParent());
    if (Files.exists(file)) {
      refuseUnlessOurs(file);
    } else if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Connection db = connect(file, false, false);
    try (Statement sql = db.createStatement()) {
      // Before WAL is turned on, so that the file's own header names it as ours.
      Schema.createIfAbsent(db, file);
      sql.execute("PRAGMA journal_mode = WAL");
      sql.execute("PRAGMA synchronous = NORMAL");
      sql.execute("PRAGMA journal_size_limit = 16777216");
      sql.execute("PRAGMA cache_size = -8192");
      return db;
    } catch (SQLException | IOException e) {
      db.close();
      throw e;
    }
  }

  /** Whether another process holds the file for now. */
  static boolean isBusy(Exception failure) {
    return is(failure, SQLiteErrorCode.SQLITE_BUSY) || is(failure, SQLiteErrorCode.SQLITE_PROTOCOL);
  }

  // Through SQLite, and never a stream: closing a file drops all of this process's locks on it.
  private static void refuseUnlessOurs(Path file) throws SQLException, IOException {
    long size = Files.size(file);
    if (!Files.isRegularFile(file) || (size > 0 && size < SMALLEST_DATABASE_BYTES)) {
      throw Schema.Refusal.foreign(file);
    }
    try (Connection header = connect(file, true, true)) {
      Schema.isPresent(header, file);
    } catch (SQLException e) {
      // Any other error may only mean that, having taken no lock, we saw a write half done.
      if (is(e, SQLiteErrorCode.SQLITE_NOTADB)) {
        throw Schema.Refusal.foreign(file);
      }
    }
    if (Files.exists(Path.of(file.toRealPath() + "-wal"))) {
      // A connection that could write would move the log into the file as it closed.
      try (Connection whole = connect(file, true, false)) {
        Schema.isPresent(whole, file);
      }
    }
  }

  private static Connection connect(Path file, boolean readOnly, boolean immutable)
      throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(readOnly);
    config.setBusyTimeout(BUSY_MILLIS);
    config.setGetGeneratedKeys(false);
    // As a URI, so that a question mark in the path is not taken for options.
    return config.createConnection(
        "jdbc:sqlite:" + file.toUri() + (immutable ? "?immutable=1" : ""));
  }

  private static boolean is(Exception failure, SQLiteErrorCode code) {
    return failure instanceof SQLException e && (e.getErrorCode() & 0xff) == code.code;
  }
}
