package dev.throughline.viewer.internal.formats;

import dev.throughline.viewer.internal.formats.records.Role;
import dev.throughline.viewer.internal.formats.records.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes an event of a record, and of the application's own line if the record carries one. */
final class RecordEvents {
  /** Keys that show a record to be a collector's, whose message is a line of any format. */
  private static final Set<String> COLLECTED =
      Spelling.allOf(
          """
          __REALTIME_TIMESTAMP textPayload _raw sourcetype ingestionTime logStreamName logStream
          short_message container_name container_id kubernetes resultDescription _index""");

  /** As those, if they have the message itself. */
  private static final List<String> LINES = List.of("log", "line", "@message", "event");

  private static final int MAX_NESTING = 3;

  private final IdKeys keys;
  private final Times times;
  private final TextEvents textEvents;

  RecordEvents(IdKeys keys, Times times, TextEvents textEvents) {
    this.keys = keys;
    this.times = times;
    this.textEvents = textEvents;
  }

  /** Uses up the record. */
  Event of(Map<String, @Nullable Object> record, boolean exported, Origin origin) {
    return of(record, exported, origin, 0);
  }

  private Event of(
      Map<String, @Nullable Object> record, boolean exported, Origin origin, int nesting) {
    if (exported) {
      // A table's cell may hold an object.
      record.replaceAll(
          (key, value) ->
              value instanceof String text && Role.countIn(List.of(key)) == 0
                  ? Objects.<Object>requireNonNullElse(JsonLines.objectOf(text, keys), text)
                  : value);
    }
    IdKeys.Found found = keys.new Found().offerAll("", record);
    boolean collected =
        exported
            || record.keySet().stream().anyMatch(key -> COLLECTED.contains(Spelling.of(key)))
            || (Role.countIn(record.keySet()) < 3
                && LINES.stream().anyMatch(key -> isLine(key, record.get(key))));
    Event outer = KeyedEvents.of(record, found, found.text(), origin, times);
    if ((!collected && !outer.ids().isEmpty()) || nesting == MAX_NESTING) {
      return outer;
    }
    Origin around = new Origin(outer.service(), outer.time());
    Map<String, @Nullable Object> object = JsonLines.objectOf(outer.message(), keys);
    if (object != null && (outer.ids().isEmpty() || Role.countIn(object.keySet()) > 0)) {
      return joined(outer, of(object, false, around, nesting + 1), true);
    }
    if (!collected || outer.message().isBlank()) {
      return outer;
    }
    String[] lines = outer.message().strip().split("\r?\n", 2);
    Event inner = textEvents.of(lines[0], lines.length > 1 ? lines[1] : null, around);
    boolean isJustAMessage =
        !outer.ids().isEmpty()
            && (!textEvents.hasHeading(lines[0])
                || (outer.level() != null && inner.ids().isEmpty()));
    return isJustAMessage ? outer : joined(outer, inner, false);
  }

  /** structlog has its message under "event", so only a line with a heading counts there. */
  private boolean isLine(String key, @Nullable Object value) {
    return value instanceof String text && (!key.equals("event") || textEvents.hasHeading(text));
  }

  private static Event joined(Event outer, Event inner, boolean isObject) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>(outer.fields());
    fields.putAll(inner.fields());
    // Collectors give all that a program prints the level INFO.
    boolean innerLevel =
        inner.level() != null
            && (isObject || outer.level() == null || outer.level().equals("INFO"));
    List<String> first = isObject ? inner.ids() : outer.ids();
    List<String> second = isObject ? outer.ids() : inner.ids();
    return new Event(
        isObject || outer.time() == null ? inner.time() : outer.time(),
        innerLevel ? inner.level() : outer.level(),
        inner.service(),
        inner.hopId() != null ? inner.hopId() : outer.hopId(),
        inner.logger() != null ? inner.logger() : outer.logger(),
        inner.thread() != null ? inner.thread() : outer.thread(),
        inner.message(),
        fields,
        inner.stackTrace() != null ? inner.stackTrace() : outer.stackTrace(),
        Stream.concat(first.stream(), second.stream()).distinct().toList(),
        Stream.concat(outer.otherIds().stream(), inner.otherIds().stream()).toList(),
        outer.ids().isEmpty() ? inner.text() : outer.text());
  }
}
