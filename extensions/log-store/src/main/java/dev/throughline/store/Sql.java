package dev.throughline.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Statements with parameters, which is the only way that anyone's text reaches SQLite. */
final class Sql {
  private Sql() {}

  static PreparedStatement prepare(Connection db, String sql, @Nullable Object... parameters)
      throws SQLException {
    PreparedStatement statement = db.prepareStatement(sql);
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(i + 1, parameters[i]);
    }
    return statement;
  }

  static void update(Connection db, String sql, @Nullable Object... parameters)
      throws SQLException {
    try (PreparedStatement statement = prepare(db, sql, parameters)) {
      statement.executeUpdate();
    }
  }

  /** The first column of the first row; 0 for null or no row. */
  static long number(Connection db, String sql, @Nullable Object... parameters)
      throws SQLException {
    try (PreparedStatement statement = prepare(db, sql, parameters);
        ResultSet result = statement.executeQuery()) {
      return result.next() ? result.getLong(1) : 0;
    }
  }
}
