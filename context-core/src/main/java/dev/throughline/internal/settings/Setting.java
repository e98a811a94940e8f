package dev.throughline.internal.settings;

import java.util.Locale;
import java.util.Set;
import java.util.function.BiFunction;

/**
 * One row of the table of settings.
 *
 * @param reader is given the key and a value as people type it, and refuses a bad one by that key
 * @param defaultText the default, as it would be typed
 */
public record Setting<T>(
    String key, BiFunction<String, Object, T> reader, String defaultText, Set<Trait> traits) {
  /** What sets a row apart. */
  public enum Trait {
    /** Whoever gives it, gives it to the whole process. */
    PROCESS_WIDE,
    /** Its items may come under keys of their own, as {@code key[0]}. */
    LIST,
    /** Reading it may call a constructor of the user's. */
    CLASSES
  }

  public boolean is(Trait trait) {
    return traits.contains(trait);
  }

  public String variable() {
    return key.toUpperCase(Locale.ROOT).replace('.', '_').replace('-', '_');
  }
}
