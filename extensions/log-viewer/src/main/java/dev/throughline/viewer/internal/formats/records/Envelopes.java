package dev.throughline.viewer.internal.formats.records;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Takes apart the objects that hold many events, such as batches and answers to searches. */
public final class Envelopes {
  /** Lists of events by their key. Under any other key, a list is one if its items look like it. */
  private static final Set<String> LISTS =
      Spelling.allOf("logRecords hits events logEvents logs lines entries records");

  /** Lists of events that are rows of cells. */
  private static final Set<String> ROWS = Spelling.allOf("values rows datarows results");

  /** Where the names of those cells stand, beside the rows. */
  private static final List<String> COLUMNS = List.of("columns", "fields", "schema");

  private static final List<String> LOKI_COLUMNS = List.of("timestamp", "line", "metadata");

  /** What an envelope says of all its events. */
  private static final List<String> SHARED =
      List.of("resource", "stream", "labels", "common", "logGroup", "logStream");

  /** Told of each record. */
  public interface Sink {
    /** An exported record was taken from an envelope or a table. */
    void accept(Map<String, @Nullable Object> record, boolean exported);
  }

  private final Predicate<String> isIdKey;

  public Envelopes(Predicate<String> isIdKey) {
    this.isIdKey = isIdKey;
  }

  /** Passes on the events in an object, and returns whether it is an envelope. */
  boolean takeApart(Map<?, ?> object, Map<String, @Nullable Object> outer, Sink sink) {
    if (object.values().stream().noneMatch(each -> each instanceof Map || each instanceof List)
        || isEvent(object)) {
      return false;
    }
    Map<String, @Nullable Object> shared = new LinkedHashMap<>(outer);
    SHARED.stream().filter(object::containsKey).forEach(key -> shared.put(key, object.get(key)));
    boolean found = false;
    for (Map.Entry<?, ?> entry : object.entrySet()) {
      Object value = entry.getValue();
      if (value instanceof List<?> items && holdsEvents(object, entry.getKey().toString(), items)) {
        found = true;
        for (Object item : items) {
          if (item != null && !(item instanceof Map<?, ?> map && takeApart(map, shared, sink))) {
            Map<String, @Nullable Object> record = recordOf(item, object);
            shared.forEach((key, each) -> record.putIfAbsent(key, copyOf(each)));
            sink.accept(record, true);
          }
        }
      } else {
        for (Object item : value instanceof List<?> items ? items : Collections.singleton(value)) {
          found |= item instanceof Map<?, ?> inner && takeApart(inner, shared, sink);
        }
      }
    }
    return found;
  }

  /** Whether an object is one event. A batch may have a time and an id too, but no message. */
  boolean isEvent(Map<?, ?> object) {
    List<?> keys =
        object.keySet().stream().filter(key -> !(object.get(key) instanceof List)).toList();
    return Role.countIn(keys) + (hasId(object) ? 1 : 0) >= 2
        && (object.values().stream().noneMatch(this::isListOfEventsWithIds)
            || keys.stream()
                .anyMatch(key -> Role.MESSAGE.names().containsValue(Spelling.of(key.toString()))));
  }

  private boolean isListOfEventsWithIds(@Nullable Object value) {
    return value instanceof List<?> items
        && !items.isEmpty()
        && items.get(0) instanceof Map<?, ?> first
        && hasId(first)
        && Role.countIn(first.keySet()) > 0;
  }

  /** Whether this list, under this key of its owner, is one of events. */
  boolean holdsEvents(Map<?, ?> owner, String key, List<?> items) {
    Object first = items.isEmpty() ? null : items.get(0);
    if (first instanceof List) {
      return ROWS.contains(Spelling.of(key)) && !hasId(owner);
    }
    if (first instanceof Map<?, ?> item) {
      return (hasId(item) || !hasId(owner))
          && (LISTS.contains(Spelling.of(key)) || isOrHoldsEvent(item));
    }
    return first instanceof String && LISTS.contains(Spelling.of(key)) && !hasId(owner);
  }

  private boolean isOrHoldsEvent(Map<?, ?> item) {
    return isEvent(item)
        || item.entrySet().stream()
            .anyMatch(
                entry ->
                    entry.getValue() instanceof Map<?, ?> inner
                        && Role.isHolder(entry.getKey().toString())
                        && isOrHoldsEvent(inner));
  }

  private boolean hasId(Map<?, ?> object) {
    return object.keySet().stream().anyMatch(key -> isIdKey.test(key.toString()));
  }

  private static Map<String, @Nullable Object> recordOf(Object item, Map<?, ?> owner) {
    Map<String, @Nullable Object> record = new LinkedHashMap<>();
    Object plain = item instanceof List<?> cells ? TypedValues.ofPairs(cells) : item;
    if (plain instanceof Map<?, ?> object) {
      (object.get("_source") instanceof Map<?, ?> source ? source : object)
          .forEach((key, value) -> record.put(key.toString(), value));
    } else if (plain instanceof List<?> cells) {
      List<?> columns = LOKI_COLUMNS;
      for (String key : COLUMNS) {
        columns = owner.get(key) instanceof List<?> named ? named : columns;
      }
      for (int i = 0; i < cells.size(); i++) {
        Object column = i < columns.size() ? columns.get(i) : i + 1;
        record.put(
            String.valueOf(column instanceof Map<?, ?> about ? about.get("name") : column),
            cells.get(i));
      }
    } else {
      record.put("line", item);
    }
    return record;
  }

  /** Reading an event uses up its keys, so each needs its own. */
  private static @Nullable Object copyOf(@Nullable Object value) {
    if (!(value instanceof Map<?, ?> object)) {
      return value;
    }
    Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
    object.forEach((key, each) -> copy.put(key, copyOf(each)));
    return copy;
  }
}
