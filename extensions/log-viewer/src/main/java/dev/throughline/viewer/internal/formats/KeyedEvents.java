package dev.throughline.viewer.internal.formats;

import dev.throughline.viewer.internal.formats.records.Parts;
import dev.throughline.viewer.internal.formats.records.Role;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes events of JSON objects and logfmt lines, by the keys that logging libraries use. */
public final class KeyedEvents {
  /** Keys that make a line of pairs an event, in just these spellings. */
  private static final Set<String> OF_PAIRS =
      Set.of(
          "timestamp",
          "@timestamp",
          "time",
          "ts",
          "instant",
          "timeMillis",
          "asctime",
          "t",
          "level",
          "log.level",
          "severity",
          "levelname",
          "lvl",
          "log_level",
          "formattedMessage",
          "message",
          "msg",
          "event");

  private static final Pattern DATE_ALONE = Pattern.compile("\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}");
  private static final Pattern HOLE = Pattern.compile("\\{[@$]?(\\w{1,100})(?:[:,][^{}]{0,50})?}");
  private static final int MAX_FILLED_LENGTH = 1 << 16;
  private static final List<String> CONTEXTS = List.of("mdc", "contextMap");

  private KeyedEvents() {}

  /** Takes over {@code keys}: what is not used up becomes the event's fields. */
  static Event of(
      Map<String, @Nullable Object> keys,
      IdKeys.Found found,
      @Nullable String text,
      Origin origin,
      Times times) {
    boolean isTemplate = keys.containsKey("@mt") && !keys.containsKey("@m");
    Parts parts = new Parts(keys);
    Instant time = timeOf(parts, times);
    String level = KeyedLevels.take(parts);
    String message = parts.take(Role.MESSAGE, KeyedEvents::asText);
    if (message == null) {
      message = parts.take(Role.MESSAGE, value -> value instanceof String ? "" : null);
    }
    for (String name : List.of("message", "msg", "event")) {
      if (message == null && keys.get(name) != null) {
        message = Json.textOf(keys.remove(name));
      }
    }
    if (message != null && isTemplate) {
      message = filledIn(message, keys);
    }
    if (message != null
        && keys.containsKey("loggerName")
        && keys.get("arguments") instanceof List<?> arguments) {
      message = filledIn(message, arguments);
      keys.remove("arguments");
    }
    String service = parts.take(Role.SERVICE, KeyedEvents::asText);
    if (service == null && keys.containsKey("pid")) {
      service = parts.take("name", KeyedEvents::asText); // As pino has it.
    }
    String stackTrace = parts.take(Role.STACK, KeyedEvents::asText);
    for (String name : List.of("thrown", "throwable")) {
      stackTrace = stackTrace != null ? stackTrace : parts.take(name, StackObjects::render);
    }
    for (String context : CONTEXTS) {
      if (keys.get(context) instanceof Map<?, ?> entries) {
        keys.remove(context);
        entries.forEach((key, value) -> keys.putIfAbsent(key.toString(), value));
      }
    }
    String logger = parts.take(Role.LOGGER, KeyedEvents::asText);
    String thread = parts.take(Role.THREAD, KeyedEvents::asText);
    String hopId = keys.get("hopId") instanceof String hop && !hop.isEmpty() ? hop : null;
    keys.remove("hopId", hopId);
    parts.tidy();
    List<String> ids = found.ids();
    return new Event(
        time != null ? time : origin.time(),
        level,
        service != null ? service : origin.service(),
        hopId,
        logger,
        thread,
        message != null ? message : "",
        keys,
        stackTrace,
        ids,
        found.besides(ids),
        text);
  }

  private static @Nullable Instant timeOf(Parts parts, Times times) {
    Instant time =
        parts.take(
            "date",
            date ->
                DATE_ALONE.matcher(date.toString()).matches()
                    ? parts.take("time", clock -> times.of(date + " " + clock))
                    : null);
    return time != null ? time : parts.take(Role.TIME, value -> instantOf(value, times));
  }

  private static @Nullable Instant instantOf(Object value, Times times) {
    if (value instanceof Map<?, ?> parts && parts.get("seconds") != null) {
      Instant second = times.of(parts.get("seconds"));
      return second != null && parts.get("nanos") instanceof Integer nanos
          ? second.plusNanos(nanos)
          : second;
    }
    return times.of(
        value instanceof Map<?, ?> parts && parts.get("timestamp") != null
            ? parts.get("timestamp")
            : value);
  }

  /** CLEF writes a message's template, and its properties apart. */
  private static String filledIn(String template, Map<String, @Nullable Object> keys) {
    StringBuilder message = new StringBuilder();
    Matcher hole = HOLE.matcher(template);
    while (message.length() < MAX_FILLED_LENGTH && hole.find()) {
      Object value = keys.get(hole.group(1));
      hole.appendReplacement(
          message, Matcher.quoteReplacement(value == null ? hole.group() : Json.textOf(value)));
    }
    return hole.appendTail(message).toString();
  }

  /** Logback's JsonEncoder writes a message's pattern, and its arguments apart. */
  private static String filledIn(String pattern, List<?> arguments) {
    StringBuilder message = new StringBuilder();
    int from = 0;
    for (Object argument : arguments) {
      int place = pattern.indexOf("{}", from);
      if (place >= 0) {
        message.append(pattern, from, place).append(argument);
        from = place + 2;
      }
    }
    return message.append(pattern, from, pattern.length()).toString();
  }

  /** Whether these are the keys of a log event, and not just of some text with equals signs. */
  static boolean describeAnEvent(Set<String> keys) {
    return !Collections.disjoint(keys, OF_PAIRS) || Role.countIn(keys) >= 2;
  }

  /** The value under a name, which may be a dotted path into nested objects. */
  public static @Nullable Object find(Map<?, ?> keys, String name) {
    return Parts.find(keys, name);
  }

  private static @Nullable String asText(Object value) {
    return value instanceof String text && !text.isEmpty() ? text : null;
  }
}
