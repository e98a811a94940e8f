package dev.throughline.viewer.internal.formats;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes events of JSON objects and logfmt lines, by the keys that logging libraries use. */
public final class KeyedEvents {
  private static final List<String> TIME =
      List.of("timestamp", "@timestamp", "time", "ts", "instant", "timeMillis", "asctime", "t");
  private static final List<String> LEVEL =
      List.of("level", "log.level", "severity", "levelname", "lvl", "log_level");
  private static final List<String> MESSAGE =
      List.of("formattedMessage", "message", "msg", "event");
  private static final List<String> SERVICE =
      List.of("service", "service.name", "serviceName", "service_name", "app", "application");
  private static final List<String> LOGGER =
      List.of("logger", "logger_name", "loggerName", "log.logger");
  private static final List<String> THREAD =
      List.of("thread", "thread_name", "threadName", "process.thread.name");
  private static final List<String> STACK =
      List.of(
          "stackTrace",
          "stack_trace",
          "stacktrace",
          "stack",
          "exception",
          "exc_info",
          "err.stack",
          "error.stack",
          "error.stack_trace",
          "exception.stacktrace");
  private static final List<String> CONTEXTS = List.of("mdc", "contextMap");

  private KeyedEvents() {}

  /** Takes over {@code keys}: what is not used up becomes the event's fields. */
  static Event of(
      Map<String, @Nullable Object> keys,
      List<String> ids,
      @Nullable String text,
      Origin origin,
      Times times) {
    Instant time = take(keys, TIME, times::of);
    String level = take(keys, LEVEL, Levels::nameOf);
    String message = take(keys, MESSAGE, Json::textOf);
    if (message != null
        && keys.containsKey("loggerName")
        && keys.get("arguments") instanceof List<?> arguments) {
      message = filledIn(message, arguments);
      keys.remove("arguments");
    }
    String service = take(keys, SERVICE, KeyedEvents::asText);
    if (service == null && keys.containsKey("pid")) {
      service = take(keys, List.of("name"), KeyedEvents::asText); // As pino has it.
    }
    String stackTrace = take(keys, STACK, KeyedEvents::asText);
    if (stackTrace == null) {
      stackTrace = take(keys, List.of("thrown", "throwable"), StackObjects::render);
    }
    for (String context : CONTEXTS) {
      if (keys.get(context) instanceof Map<?, ?> entries) {
        keys.remove(context);
        entries.forEach((key, value) -> keys.putIfAbsent(key.toString(), value));
      }
    }
    return new Event(
        time != null ? time : origin.time(),
        level,
        service != null ? service : origin.service(),
        take(keys, List.of("hopId"), KeyedEvents::asText),
        take(keys, LOGGER, KeyedEvents::asText),
        take(keys, THREAD, KeyedEvents::asText),
        message != null ? message : "",
        keys,
        stackTrace,
        ids,
        text);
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
    return Stream.of(TIME, LEVEL, MESSAGE).anyMatch(names -> !Collections.disjoint(keys, names));
  }

  /** The value under a name, which may be a dotted path into nested objects. */
  public static @Nullable Object find(Map<?, ?> keys, String name) {
    int dot = name.indexOf('.');
    return !keys.containsKey(name)
            && dot > 0
            && keys.get(name.substring(0, dot)) instanceof Map<?, ?> inner
        ? find(inner, name.substring(dot + 1))
        : keys.get(name);
  }

  private static <T> @Nullable T take(
      Map<String, @Nullable Object> keys, List<String> names, Function<Object, @Nullable T> read) {
    for (String name : names) {
      Object value = find(keys, name);
      T result = value == null ? null : read.apply(value);
      if (result != null) {
        remove(keys, name);
        return result;
      }
    }
    return null;
  }

  private static void remove(Map<?, ?> keys, String name) {
    if (keys.remove(name) == null) {
      String outer = name.substring(0, name.indexOf('.'));
      Map<?, ?> inner = (Map<?, ?>) requireNonNull(keys.get(outer));
      remove(inner, name.substring(outer.length() + 1));
      if (inner.isEmpty()) {
        keys.remove(outer);
      }
    }
  }

  private static @Nullable String asText(Object value) {
    return value instanceof String text && !text.isEmpty() ? text : null;
  }
}
