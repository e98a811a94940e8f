package dev.throughline.benchmarks;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;

/** From {@code log.info} to the commit, against inserting ready-made rows into the same tables. */
final class StoreRate {
  private static final int REQUESTS = 20_000;
  private static final int REQUESTS_A_BATCH = 400;

  private final Connection db;
  private int requests;

  private StoreRate(Connection db) {
    this.db = db;
  }

  static Paired.Ratio measure(Path folder) throws Exception {
    Path plain = folder.resolve("plain.sqlite");
    Traffic.toStore(plain).close();
    try (Traffic ours = Traffic.toStore(folder.resolve("ours.sqlite"));
        Connection db = DriverManager.getConnection("jdbc:sqlite:" + plain);
        Statement sql = db.createStatement()) {
      sql.executeUpdate("PRAGMA synchronous = NORMAL; PRAGMA cache_size = -8192");
      db.setAutoCommit(false);
      return Paired.compare(16, new StoreRate(db)::insert, () -> ours.send(REQUESTS));
    }
  }

  private void insert() throws SQLException {
    try (PreparedStatement request =
            db.prepareStatement("INSERT INTO requests VALUES (?, ?, ?, ?, 0)");
        PreparedStatement line =
            db.prepareStatement(
                "INSERT INTO lines VALUES (?, ?, 'app', ?, 'INFO', ?, 'main', ?, ?, NULL)")) {
      for (int i = 1; i <= REQUESTS; i++) {
        long now = System.currentTimeMillis() * 1000;
        String id = Traffic.idOf(++requests);
        add(request, requests, id, now, now + Traffic.LINES);
        String fields = "{\"tenant\":\"acme\",\"userId\":\"u" + requests + "\"}";
        for (int n = 0; n < Traffic.LINES; n++) {
          add(line, requests, now + n, "00f067aa0ba902b7", Traffic.LOGGER, Traffic.MESSAGE, fields);
        }
        if (i % REQUESTS_A_BATCH == 0) {
          request.executeBatch();
          line.executeBatch();
          db.commit();
        }
      }
    }
  }

  private static void add(PreparedStatement insert, Object... values) throws SQLException {
    for (int i = 0; i < values.length; i++) {
      insert.setObject(i + 1, values[i]);
    }
    insert.addBatch();
  }
}
