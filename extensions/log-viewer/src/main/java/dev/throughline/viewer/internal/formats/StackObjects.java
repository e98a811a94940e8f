package dev.throughline.viewer.internal.formats;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Prints the exceptions that Log4j2's JsonLayout and Logback's JsonEncoder write as objects. */
final class StackObjects {
  private StackObjects() {}

  static @Nullable String render(Object thrown) {
    if (!(thrown instanceof Map<?, ?> exception) || first(exception, "name", "className") == null) {
      return null;
    }
    Object frames = first(exception, "extendedStackTrace", "stepArray");
    if (frames instanceof String printed) {
      return printed;
    }
    StringBuilder text = new StringBuilder().append(first(exception, "name", "className"));
    if (exception.get("message") != null) {
      text.append(": ").append(exception.get("message"));
    }
    for (Object each : frames instanceof List<?> list ? list : List.of()) {
      if (each instanceof Map<?, ?> frame) {
        text.append(
            "\n\tat %s.%s(%s:%s)"
                .formatted(
                    first(frame, "class", "className"),
                    first(frame, "method", "methodName"),
                    first(frame, "file", "fileName"),
                    first(frame, "line", "lineNumber")));
      }
    }
    String cause = exception.get("cause") instanceof Map<?, ?> inner ? render(inner) : null;
    return cause == null ? text.toString() : text + "\nCaused by: " + cause;
  }

  private static @Nullable Object first(Map<?, ?> object, String key, String otherKey) {
    return object.get(key) != null ? object.get(key) : object.get(otherKey);
  }
}
