package dev.throughline.store;

import static java.util.Objects.requireNonNull;

import dev.throughline.internal.versions.Requirement;
import java.io.IOException;
import java.lang.module.ModuleDescriptor.Version;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** Opens a store, having made sure, without changing the file, that it is one. */
final class StoreFile {
  private static final int SMALLEST_DATABASE_BYTES = 512;
  private static final int BUSY_MILLIS = 2000;

  private StoreFile() {}

  static Connection openToRead(Path file) throws SQLException, IOException {
    requireRecentDriver();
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
    requireRecentDriver();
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
    // By name, because older drivers have no setters for these, and ignore what they do not know.
    Properties options = new Properties();
    options.setProperty("jdbc.get_generated_keys", "false");
    options.setProperty("busy_timeout", String.valueOf(BUSY_MILLIS));
    SQLiteConfig config = new SQLiteConfig(options);
    config.setReadOnly(readOnly);
    // As a URI, so that a question mark in the path is not taken for options.
    return config.createConnection(
        "jdbc:sqlite:" + file.toUri() + (immutable ? "?immutable=1" : ""));
  }

  /** We use RETURNING, which is SQL and so has no class or method to probe for. */
  private static void requireRecentDriver() throws SQLException {
    try (Connection memory = new SQLiteConfig().createConnection("jdbc:sqlite::memory:");
        Statement sql = memory.createStatement();
        ResultSet version = sql.executeQuery("SELECT sqlite_version()")) {
      version.next();
      boolean recent = Version.parse(version.getString(1)).compareTo(Version.parse("3.35")) >= 0;
      new Requirement("sqlite-jdbc", "3.35", recent).check("log store");
    }
  }

  private static boolean is(Exception failure, SQLiteErrorCode code) {
    return failure instanceof SQLException e && (e.getErrorCode() & 0xff) == code.code;
  }
}
