package dev.throughline.store;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import dev.throughline.Hop;
import dev.throughline.HopListener;
import dev.throughline.logging.AccessLog;
import dev.throughline.logging.LineFormat;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes masked rows of bounded size, on the application's thread, while its objects hold still. */
final class Rows {
  static final int MAX_TEXT = 65_536;
  private static final int MAX_SHORT_TEXT = 1024;

  private Rows() {}

  static Row line(LineFormat format, ILoggingEvent event, String id, @Nullable String hopId) {
    long time = Micros.of(event.getInstant());
    Map<String, @Nullable Object> fields = format.fields(event);
    fields.remove("hopId", hopId);
    fields.remove("requestId", id);
    return Row.of(
        Row.Table.LINES,
        id,
        time,
        time,
        event.getLevel().isGreaterOrEqual(Level.ERROR),
        time,
        format.service(),
        hopId,
        event.getLevel().toString(),
        cut(String.valueOf(event.getLoggerName()), MAX_SHORT_TEXT),
        cut(String.valueOf(event.getThreadName()), MAX_SHORT_TEXT),
        cut(format.message(event), MAX_TEXT),
        toJson(fields),
        cutOrNull(format.stackTrace(event)));
  }

  static Row hop(LineFormat format, HopListener.Event hop, String id, long started) {
    long ended = started + Micros.of(hop.duration());
    Map<String, @Nullable Object> fields = new LinkedHashMap<>(hop.details());
    fields.putAll(hop.context().fields());
    if (hop.error() != null) {
      fields.putIfAbsent("error", hop.error());
    }
    fields.replaceAll(format.masking()::value);
    Map<String, @Nullable String> bodies = new HashMap<>(AccessLog.bodiesOf(hop));
    bodies.replaceAll(format.masking()::text);
    return Row.of(
        Row.Table.HOPS,
        id,
        started,
        ended,
        hop.outcome() == Hop.Outcome.FAILED,
        started,
        ended,
        format.service(),
        hop.context().hopId(),
        hop.transport(),
        cut(format.masking().text("operation", hop.operation()), MAX_SHORT_TEXT),
        hop.outcome().name(),
        hop.status(),
        toJson(OriginField.before(fields, hop.context().origin())),
        cutOrNull(bodies.get("requestBody")),
        cutOrNull(bodies.get("responseBody")));
  }

  /** If the fields are too large together, the large ones are cut, and then the last ones go. */
  private static @Nullable String toJson(Map<String, @Nullable Object> fields) {
    if (fields.isEmpty()) {
      return null;
    }
    String json = FieldsColumn.toJson(fields);
    if (json.length() <= MAX_TEXT) {
      return json;
    }
    Map<String, @Nullable Object> kept = new LinkedHashMap<>();
    int room = MAX_TEXT;
    for (Map.Entry<String, @Nullable Object> field : fields.entrySet()) {
      String text =
          field.getValue() instanceof String s ? s : FieldsColumn.toJson(field.getValue());
      String key = cut(field.getKey(), MAX_SHORT_TEXT);
      Object value = text.length() > MAX_SHORT_TEXT ? cut(text, MAX_SHORT_TEXT) : field.getValue();
      room -= FieldsColumn.toJson(Collections.singletonMap(key, value)).length();
      if (room < 0) {
        kept.put("...", "(" + (fields.size() - kept.size()) + " more fields)");
        break;
      }
      kept.put(key, value);
    }
    return FieldsColumn.toJson(kept);
  }

  private static @Nullable String cutOrNull(@Nullable String text) {
    return text == null ? null : cut(text, MAX_TEXT);
  }

  private static String cut(String text, int limit) {
    if (text.length() <= limit) {
      return text;
    }
    int end = Character.isHighSurrogate(text.charAt(limit - 1)) ? limit - 1 : limit;
    return text.substring(0, end) + " (cut from " + text.length() + " characters)";
  }
}
