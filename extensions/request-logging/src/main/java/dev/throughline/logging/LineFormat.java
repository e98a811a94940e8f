package dev.throughline.logging;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import dev.throughline.Trace;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.KeyValuePair;

/** What goes on a line, and how it is masked. Logback makes one from a {@code <format>} element. */
public final class LineFormat {
  private static final Set<String> FIXED_KEYS =
      Set.of("timestamp", "level", "logger", "message", "service", "thread", "path", "stackTrace");

  private String service = "app";
  private Masking masking = Masking.defaults();

  /** Starts with the service {@code app} and the default masking. */
  public LineFormat() {}

  /** Sets the service's name. */
  public void setService(String service) {
    this.service = service;
  }

  /**
   * Sets the secret names, with commas between them; {@code default} keeps them, and {@code none}
   * is none.
   */
  public void setMaskNames(String names) {
    if (!names.equalsIgnoreCase("default")) {
      masking =
          masking.withNames(names.equalsIgnoreCase("none") ? new String[0] : names.split(",", -1));
    }
  }

  /** Sets what is written in place of a secret. */
  public void setMaskWith(String placeholder) {
    masking = masking.withPlaceholder(placeholder);
  }

  /** Sets a public class that implements {@link Masking.Rule}, or {@code none}. */
  public void setMaskRule(String className) {
    if (className.equalsIgnoreCase("none")) {
      return;
    }
    try {
      Class<?> type =
          Class.forName(className, true, Thread.currentThread().getContextClassLoader());
      masking =
          masking.withRule(type.asSubclass(Masking.Rule.class).getConstructor().newInstance());
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new IllegalArgumentException(
          "maskRule must name a public Masking.Rule with a public constructor without arguments",
          e);
    }
  }

  /** Returns the service's name. */
  public String service() {
    return service;
  }

  /** Returns the masking, for an appender of your own. */
  public Masking masking() {
    return masking;
  }

  /** Returns the message, masked. */
  public String message(ILoggingEvent event) {
    return masking.text("message", String.valueOf(event.getFormattedMessage()));
  }

  /** Returns the stack trace, masked, or null. */
  public @Nullable String stackTrace(ILoggingEvent event) {
    IThrowableProxy thrown = event.getThrowableProxy();
    return thrown == null
        ? null
        : masking.text("stackTrace", ThrowableProxyUtil.asString(thrown).stripTrailing());
  }

  /**
   * Returns a new map of the MDC and then the key-values, masked. A name that is taken gets an
   * underscore in front.
   */
  public Map<String, @Nullable Object> fields(ILoggingEvent event) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (Map.Entry<String, String> field : event.getMDCPropertyMap().entrySet()) {
      String key = String.valueOf(field.getKey());
      String value = field.getValue();
      // An id is opaque, though it may look like a query.
      fields.put(
          freeName(key, fields),
          value == null || key.equals("requestId") ? value : masking.text(key, value));
    }
    List<KeyValuePair> pairs = event.getKeyValuePairs();
    for (KeyValuePair pair : pairs == null ? List.<KeyValuePair>of() : pairs) {
      String key = String.valueOf(pair.key);
      fields.put(
          freeName(key.equals("requestId") ? "_requestId" : key, fields),
          masking.value(key, pair.value));
    }
    return fields;
  }

  /** The path is not in the MDC, so it is known only while the logging thread writes the line. */
  static List<String> path(ILoggingEvent event) {
    List<String> path = Trace.path();
    return !path.isEmpty() && Thread.currentThread().getName().equals(event.getThreadName())
        ? path
        : List.of();
  }

  private static String freeName(String key, Map<String, @Nullable Object> taken) {
    String name = key;
    while (FIXED_KEYS.contains(name) || taken.containsKey(name)) {
      name = "_" + name;
    }
    return name;
  }
}
