package dev.throughline.benchmarks;

import java.util.List;
import java.util.stream.IntStream;

/** A field that each request has, and that travels with it. */
record Field(String name, String value) {
  private static final List<Field> USUAL =
      List.of(
          new Field("tenant", "acme-corp"),
          new Field("userId", "user-4711093"),
          new Field("region", "eu-west-1"));

  static List<Field> first(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> i < USUAL.size() ? USUAL.get(i) : new Field("field" + i, "value-" + i))
        .toList();
  }

  /** The header that carries these fields, as Throughline writes it. */
  static String baggageOf(List<Field> fields) {
    return String.join(",", fields.stream().map(each -> each.name + "=" + each.value).toList());
  }
}
