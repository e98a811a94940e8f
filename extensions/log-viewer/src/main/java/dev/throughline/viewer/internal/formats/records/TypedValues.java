package dev.throughline.viewer.internal.formats.records;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes plain values of those that OTLP, MongoDB and others write with their type or as pairs. */
final class TypedValues {
  private static final Set<String> TYPES =
      Set.of("stringValue", "intValue", "doubleValue", "boolValue", "$date", "$numberLong");
  private static final Set<String> COLLECTIONS = Set.of("arrayValue", "kvlistValue");

  private TypedValues() {}

  /** What an object or a list stands for, which is mostly itself. */
  static @Nullable Object plain(Object value) {
    if (value instanceof Map<?, ?> object && object.size() == 1) {
      Map.Entry<?, ?> only = object.entrySet().iterator().next();
      if (COLLECTIONS.contains(only.getKey()) && only.getValue() instanceof Map<?, ?> inner) {
        return inner.get("values");
      }
      return TYPES.contains(only.getKey()) ? only.getValue() : value;
    }
    return value instanceof List<?> items ? ofPairs(items, "key") : value;
  }

  /** A row of CloudWatch's Logs Insights as an object, and any other row as it is. */
  static Object ofPairs(List<?> cells) {
    return ofPairs(cells, "field");
  }

  private static Object ofPairs(List<?> items, String nameKey) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (Object item : items) {
      if (!(item instanceof Map<?, ?> pair
          && pair.size() == 2
          && pair.containsKey("value")
          && pair.get(nameKey) instanceof String name
          && object.put(name, pair.get("value")) == null)) {
        return items;
      }
    }
    return object.isEmpty() ? items : object;
  }
}
