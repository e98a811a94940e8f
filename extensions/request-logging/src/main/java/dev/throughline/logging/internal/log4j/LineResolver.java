package dev.throughline.logging.internal.log4j;

import dev.throughline.Trace;
import dev.throughline.logging.LineFormat;
import dev.throughline.logging.Masking;
import dev.throughline.logging.internal.json.FieldNames;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.layout.template.json.resolver.EventResolver;
import org.apache.logging.log4j.layout.template.json.util.JsonWriter;
import org.jspecify.annotations.Nullable;

/** Writes the keys of a JSON line that follow its time and level, masked. */
final class LineResolver implements EventResolver {
  private static final Pattern DECIMAL = Pattern.compile("\\d{1,18}\\.\\d{1,18}(E\\d{1,2})?");

  private final LineFormat format;

  LineResolver(LineFormat format) {
    this.format = format;
  }

  @Override
  public boolean isFlattening() {
    return true;
  }

  @Override
  public void resolve(LogEvent event, JsonWriter json) {
    json.writeValue(fieldsOf(event));
  }

  @Override
  public void resolve(LogEvent event, JsonWriter json, boolean afterAnother) {
    boolean separate = afterAnother;
    for (Map.Entry<String, @Nullable Object> field : fieldsOf(event).entrySet()) {
      if (separate) {
        json.writeSeparator();
      }
      separate = true;
      json.writeObjectKey(field.getKey());
      json.writeValue(field.getValue());
    }
  }

  private Map<String, @Nullable Object> fieldsOf(LogEvent event) {
    Masking masking = format.masking();
    Map<String, @Nullable Object> line = new LinkedHashMap<>();
    line.put("logger", event.getLoggerName());
    line.put(
        "message",
        masking.text("message", String.valueOf(event.getMessage().getFormattedMessage())));
    line.put("service", format.service());
    line.put("thread", event.getThreadName());
    event
        .getContextData()
        .<Object>forEach(
            (name, value) -> {
              String key = String.valueOf(name);
              line.put(FieldNames.free(key, line.keySet()), shown(key, value));
            });
    // The path is not in the event, so it is known only while the logging thread writes the line.
    if (Thread.currentThread().getName().equals(event.getThreadName()) && !Trace.path().isEmpty()) {
      line.put("path", Trace.path());
    }
    if (event.getThrown() != null) {
      StringWriter trace = new StringWriter();
      event.getThrown().printStackTrace(new PrintWriter(trace));
      line.put("stackTrace", masking.text("stackTrace", trace.toString().stripTrailing()));
    }
    return line;
  }

  private @Nullable Object shown(String key, @Nullable Object value) {
    // An id is opaque, though it may look like a query.
    if (key.equals("requestId")) {
      return value;
    }
    // Log4j2 makes text of every key-value, but our own times stay numbers.
    boolean time = key.equals("latencyMs") || key.equals("durationMs");
    return format
        .masking()
        .value(
            key,
            time && value instanceof String text && DECIMAL.matcher(text).matches()
                ? Double.valueOf(text)
                : value);
  }
}
