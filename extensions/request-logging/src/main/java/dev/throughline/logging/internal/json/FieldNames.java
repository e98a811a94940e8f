package dev.throughline.logging.internal.json;

import java.util.Set;

/** Keeps a field from taking the place of another key of its line. */
public final class FieldNames {
  private static final Set<String> FIXED_KEYS =
      Set.of("timestamp", "level", "logger", "message", "service", "thread", "path", "stackTrace");

  private FieldNames() {}

  /** Returns the key, with as many underscores in front as make it free. */
  public static String free(String key, Set<String> taken) {
    String name = key;
    while (FIXED_KEYS.contains(name) || taken.contains(name)) {
      name = "_" + name;
    }
    return name;
  }
}
