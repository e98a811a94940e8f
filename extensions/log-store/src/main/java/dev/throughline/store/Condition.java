package dev.throughline.store;

import dev.throughline.TraceContext.Origin;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** A test of the request {@code r} in SQL. What a user typed is only ever among the parameters. */
record Condition(String sql, List<Object> parameters) {
  static final Condition FAILED = of("failed");

  // instr spares parsing the JSON of nearly every row. The name and value are given as JSON, so
  // that both sides are decoded alike: older SQLite ends a decoded text at a NUL.
  private static final String HAS_FIELD =
      """
      instr(t.fields, ?) AND EXISTS (SELECT 1 FROM json_tree(t.fields) f
        WHERE (f.key = json_extract(?, '$') OR replace(f.fullkey, '"', '') = '$.' || json_extract(?, '$'))
        AND CASE WHEN f.type IN ('true', 'false') THEN f.type ELSE CAST(f.atom AS TEXT) END
          = json_extract(?, '$'))
      """;

  private static final String HAS_VALUE =
      "EXISTS (SELECT 1 FROM json_tree(t.fields) f WHERE CAST(f.atom AS TEXT) GLOB ?"
          + " AND f.type NOT IN ('true', 'false'))";

  static Condition slowerThan(Duration duration) {
    return of("ended - started > ?", Micros.of(duration));
  }

  static Condition since(Instant time) {
    return of("ended >= ?", saturatedMicros(time));
  }

  static Condition until(Instant time) {
    return of("started <= ?", saturatedMicros(time));
  }

  static Condition idStart(String start) {
    return of("instr(r.id, ?) = 1", start);
  }

  static Condition service(String name) {
    String glob = globInAnyCase(name);
    return onLineOrHop("t.service GLOB ?", "t.service GLOB ?", glob, glob);
  }

  static Condition field(String name, String value) {
    String key = FieldsColumn.toJson(name);
    String quoted = FieldsColumn.toJson(value);
    String written = quoted.substring(1, quoted.length() - 1);
    return onLineOrHop(HAS_FIELD, HAS_FIELD, written, key, key, quoted, written, key, key, quoted);
  }

  static Condition origin(Set<Origin> origins) {
    return of(
        "EXISTS (SELECT 1 FROM hops t WHERE t.request = r.key AND %s IN (%s))"
            .formatted(
                OriginField.SQL, String.join(", ", Collections.nCopies(origins.size(), "?"))),
        origins.stream().map(Origin::name).toArray());
  }

  static Condition text(String text) {
    String whole = globInAnyCase(text);
    String part = "*" + whole + "*";
    return onLineOrHop(
        "(t.message GLOB ? OR t.stack_trace GLOB ? OR " + HAS_VALUE + ")",
        "(t.operation GLOB ? OR " + HAS_VALUE + ")",
        part,
        part,
        whole,
        part,
        whole);
  }

  /** SQLite's LIKE and lower() know the cases of ASCII alone. */
  private static String globInAnyCase(String text) {
    StringBuilder glob = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      int lower = Character.toLowerCase(c);
      int upper = Character.toUpperCase(c);
      if (lower != upper || c == '*' || c == '?' || c == '[') {
        glob.append('[')
            .appendCodePoint(c)
            .appendCodePoint(lower)
            .appendCodePoint(upper)
            .append(']');
      } else {
        glob.appendCodePoint(c);
      }
    }
    return glob.toString();
  }

  private static long saturatedMicros(Instant time) {
    return TimeUnit.MICROSECONDS.convert(Duration.ofSeconds(time.getEpochSecond(), time.getNano()));
  }

  private static Condition onLineOrHop(String line, String hop, Object... parameters) {
    return of(
        """
        (EXISTS (SELECT 1 FROM lines t WHERE t.request = r.key AND %s)
          OR EXISTS (SELECT 1 FROM hops t WHERE t.request = r.key AND %s))
        """
            .formatted(line, hop),
        parameters);
  }

  private static Condition of(String sql, Object... parameters) {
    return new Condition(sql, List.of(parameters));
  }
}
