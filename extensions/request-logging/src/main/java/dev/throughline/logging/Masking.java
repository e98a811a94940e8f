package dev.throughline.logging;

import static java.util.Objects.requireNonNull;

import dev.throughline.logging.internal.masking.SecretNames;
import dev.throughline.logging.internal.masking.SecretScanner;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Hides secrets in what is logged. Immutable and thread-safe; what it is given is never changed.
 */
public final class Masking {
  private static final int MAX_DEPTH = 8;
  private static final int MAX_VALUES = 1000;
  private static final Masking DEFAULTS =
      new Masking(SecretNames.defaults(), "***", (key, value) -> value);

  /** A rule of your own, for what key names cannot say, such as card numbers. */
  @FunctionalInterface
  public interface Rule {
    /**
     * Returns the text to log. If this throws, the placeholder is logged.
     *
     * @param key the value's key; {@code message} or {@code stackTrace} for those
     */
    String apply(String key, String value);
  }

  private final SecretNames names;
  private final String placeholder;
  private final Rule rule;

  private Masking(SecretNames names, String placeholder, Rule rule) {
    this.names = names;
    this.placeholder = placeholder;
    this.rule = rule;
  }

  /** Returns the masking that is on by default. */
  public static Masking defaults() {
    return DEFAULTS;
  }

  /**
   * Returns a masking of keys that contain one of these names, whatever their case, - and _. The
   * name {@code default} stands for the built-in ones.
   */
  public Masking withNames(String... names) {
    return new Masking(SecretNames.of(names), placeholder, rule);
  }

  /** Returns a masking that writes this in place of a secret. */
  public Masking withPlaceholder(String placeholder) {
    return new Masking(names, requireNonNull(placeholder, "placeholder"), rule);
  }

  /** Returns a masking that also passes every text through {@code rule}. */
  public Masking withRule(Rule rule) {
    return new Masking(names, placeholder, requireNonNull(rule, "rule"));
  }

  /** Masks a text: whole if its key is secret, and else the secrets that are found in it. */
  public String text(String key, String text) {
    if (names.secrecyOf(key).hides(text)) {
      return placeholder;
    }
    try {
      return requireNonNull(rule.apply(key, SecretScanner.mask(text, names, placeholder)));
    } catch (RuntimeException e) {
      return placeholder + " (the masking rule threw " + e.getClass().getName() + ")";
    }
  }

  /**
   * Returns a masked copy made of maps, lists, numbers, booleans and text. It looks into maps,
   * collections, arrays and records, to a depth of 8 and for 1,000 values; anything else is masked
   * as its {@code toString()}.
   */
  public @Nullable Object value(String key, @Nullable Object value) {
    return copy(key, value, 0, new int[] {MAX_VALUES});
  }

  /** Returns a masking that shows no value at all, and gives this reason in place of each text. */
  static Masking hidingAll(String reason) {
    return new Masking(SecretNames.all(), "*** (" + reason + ")", (key, value) -> value);
  }

  private @Nullable Object copy(String key, @Nullable Object value, int depth, int[] left) {
    left[0]--;
    boolean plain = value instanceof Number || value instanceof Boolean || value instanceof String;
    if (names.secrecyOf(key).hides(plain ? String.valueOf(value) : "")) {
      return placeholder;
    }
    if (value == null
        || value instanceof Boolean
        || value instanceof Integer
        || value instanceof Long
        || (value instanceof Double number && Double.isFinite(number))) {
      return value;
    }
    if (value instanceof String text) {
      return text(key, text);
    }
    try {
      Object parts = partsOf(value);
      if (parts == null) {
        return text(key, String.valueOf(value));
      }
      if (depth == MAX_DEPTH) {
        return "(too deep)";
      }
      return parts instanceof Map<?, ?> map
          ? copyMap(map, depth + 1, left)
          : copyItems(key, (Collection<?>) parts, depth + 1, left);
    } catch (RuntimeException | ReflectiveOperationException | StackOverflowError e) {
      return "(reading it threw " + e.getClass().getName() + ")";
    }
  }

  private Map<String, @Nullable Object> copyMap(Map<?, ?> map, int depth, int[] left) {
    Map<String, @Nullable Object> copy = new LinkedHashMap<>();
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      if (left[0] <= 0) {
        copy.put("...", "(too many)");
        break;
      }
      String key = String.valueOf(entry.getKey());
      copy.put(key, copy(key, entry.getValue(), depth, left));
    }
    return copy;
  }

  private List<@Nullable Object> copyItems(String key, Collection<?> items, int depth, int[] left) {
    List<@Nullable Object> copy = new ArrayList<>();
    for (Object item : items) {
      if (left[0] <= 0) {
        copy.add("(too many)");
        break;
      }
      copy.add(copy(key, item, depth, left));
    }
    return copy;
  }

  /** A map or collection of what the value holds, or null if we cannot look into it. */
  private static @Nullable Object partsOf(Object value) throws ReflectiveOperationException {
    if (value instanceof Map || value instanceof Collection) {
      return value;
    }
    if (value.getClass().isArray()) {
      return IntStream.range(0, Math.min(Array.getLength(value), MAX_VALUES + 1))
          .mapToObj(i -> Array.get(value, i))
          .toList();
    }
    if (!value.getClass().isRecord()) {
      return null;
    }
    Map<String, @Nullable Object> components = new LinkedHashMap<>();
    for (RecordComponent component : value.getClass().getRecordComponents()) {
      Method accessor = component.getAccessor();
      if (!accessor.trySetAccessible()) {
        return null;
      }
      components.put(component.getName(), accessor.invoke(value));
    }
    return components;
  }
}
