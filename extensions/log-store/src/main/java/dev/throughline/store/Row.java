package dev.throughline.store;

import org.jspecify.annotations.Nullable;

/**
 * A line or a hop on its way to the file.
 *
 * @param values its table's columns after {@code request}
 * @param bytes about how much memory it holds
 */
@SuppressWarnings("ArrayRecordComponent") // Rows are never compared.
record Row(
    Table table,
    String requestId,
    long started,
    long ended,
    boolean failed,
    @Nullable Object[] values,
    int bytes) {
  private static final int OVERHEAD_BYTES = 200;

  enum Table {
    LINES("INSERT INTO lines VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"),
    HOPS("INSERT INTO hops VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");

    final String insert;

    Table(String insert) {
      this.insert = insert;
    }
  }

  static Row of(
      Table table,
      String id,
      long started,
      long ended,
      boolean failed,
      @Nullable Object... values) {
    int bytes = OVERHEAD_BYTES;
    for (Object value : values) {
      bytes += value instanceof String text ? text.length() : 0;
    }
    return new Row(table, id, started, ended, failed, values, bytes);
  }
}
