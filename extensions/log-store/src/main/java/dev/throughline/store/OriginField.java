package dev.throughline.store;

import dev.throughline.TraceContext.Origin;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A hop's origin is one of its fields, not a column, so that older releases can share the file. */
final class OriginField {
  static final String NAME = "idOrigin";

  /** The origin of the hop {@code t}. */
  static final String SQL = "json_extract(t.fields, '$." + NAME + "')";

  private OriginField() {}

  /** The origin comes first, because the last fields go when there are too many. */
  static Map<String, @Nullable Object> before(
      Map<String, @Nullable Object> fields, @Nullable Origin origin) {
    Map<String, @Nullable Object> all = new LinkedHashMap<>();
    all.put(NAME, origin == null ? null : origin.name());
    fields.forEach(
        (key, value) -> {
          String free = key;
          while (all.containsKey(free)) {
            free = "_" + free;
          }
          all.put(free, value);
        });
    return all;
  }

  static @Nullable Origin read(@Nullable Object value) {
    for (Origin origin : Origin.values()) {
      if (origin.name().equals(value)) {
        return origin;
      }
    }
    return null;
  }
}
