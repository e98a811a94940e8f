package dev.throughline.logging;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.spi.ContextAware;
import dev.throughline.Trace;
import dev.throughline.internal.text.LogText;
import dev.throughline.logging.internal.json.FieldNames;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.KeyValuePair;

/**
 * What goes on a line, and how it is masked. Logback makes one from a {@code <format>} element.
 *
 * <p>Logback only warns when a setter throws, and goes on. So after a bad mask setting, the format
 * hides every message and value, and {@link #check} throws.
 */
public final class LineFormat {
  private static final String NAMES = "maskNames (LOG_MASK_NAMES)";
  private static final String RULE = "maskRule (LOG_MASK_RULE)";
  private static final Pattern BAD_NAME = Pattern.compile("(?i)^none$|[;|*\"'=${}]|_IS_UNDEFINED");

  private String service = "app";
  private Masking masking = Masking.defaults();

  private record Refusal(String message, Masking standIn) {}

  private final Map<String, Refusal> refused = new LinkedHashMap<>();

  /** Starts with the service {@code app} and the default masking. */
  public LineFormat() {}

  /** Sets the service's name. */
  public void setService(String service) {
    this.service = service;
  }

  /**
   * Sets the secret names, with commas between them; {@code default} keeps them, and {@code none}
   * is none.
   *
   * @throws IllegalArgumentException if this is no such list
   */
  public void setMaskNames(String names) {
    String[] list =
        Stream.of(names.split("[,\\s]", -1)).filter(name -> !name.isEmpty()).toArray(String[]::new);
    if (names.strip().equalsIgnoreCase("none")) {
      masking = masking.withNames();
    } else if (list.length == 0 || Stream.of(list).anyMatch(BAD_NAME.asPredicate())) {
      throw refuse(NAMES, "be default, none, or names with commas between them", names, null);
    } else if (!names.equalsIgnoreCase("default")) {
      masking = masking.withNames(list);
    }
    refused.remove(NAMES);
  }

  /** Sets what is written in place of a secret. */
  public void setMaskWith(String placeholder) {
    masking = masking.withPlaceholder(placeholder);
  }

  /**
   * Sets a public class that implements {@link Masking.Rule}, or {@code none}.
   *
   * @throws IllegalArgumentException if no rule can be made of it
   */
  public void setMaskRule(String className) {
    if (!className.equalsIgnoreCase("none")) {
      try {
        Class<?> type =
            Class.forName(className, true, Thread.currentThread().getContextClassLoader());
        masking =
            masking.withRule(type.asSubclass(Masking.Rule.class).getConstructor().newInstance());
      } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
        throw refuse(
            RULE,
            "name a public Masking.Rule with a public constructor without arguments",
            className,
            e);
      }
    }
    refused.remove(RULE);
  }

  /**
   * Call this as an appender of your own starts.
   *
   * @throws IllegalArgumentException if a mask setting was refused
   */
  public void check() {
    if (!refused.isEmpty()) {
      throw new IllegalArgumentException(refused.values().iterator().next().message());
    }
  }

  void reportErrorsTo(ContextAware owner) {
    for (Refusal refusal : refused.values()) {
      owner.addError(
          "A logging setting is bad. "
              + refusal.message()
              + " Until then, every message and value is hidden.");
    }
  }

  /** Returns the service's name. */
  public String service() {
    return service;
  }

  /** Returns the masking, for an appender of your own. */
  public Masking masking() {
    return refused.isEmpty() ? masking : refused.values().iterator().next().standIn();
  }

  /** Returns the message, masked. */
  public String message(ILoggingEvent event) {
    return masking().text("message", String.valueOf(event.getFormattedMessage()));
  }

  /** Returns the stack trace, masked, or null. */
  public @Nullable String stackTrace(ILoggingEvent event) {
    IThrowableProxy thrown = event.getThrowableProxy();
    return thrown == null
        ? null
        : masking().text("stackTrace", ThrowableProxyUtil.asString(thrown).stripTrailing());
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
          FieldNames.free(key, fields.keySet()),
          value == null || key.equals("requestId") ? value : masking().text(key, value));
    }
    List<KeyValuePair> pairs = event.getKeyValuePairs();
    for (KeyValuePair pair : pairs == null ? List.<KeyValuePair>of() : pairs) {
      String key = String.valueOf(pair.key);
      fields.put(
          FieldNames.free(key.equals("requestId") ? "_requestId" : key, fields.keySet()),
          masking().value(key, pair.value));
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

  private IllegalArgumentException refuse(
      String setting, String demand, String given, @Nullable Throwable cause) {
    String message =
        setting + " must " + demand + ", not \"" + LogText.escapeKeepingTabs(given) + "\".";
    refused.put(
        setting,
        new Refusal(message, Masking.hidingAll("hidden until " + setting + " is corrected")));
    return new IllegalArgumentException(message, cause);
  }
}
