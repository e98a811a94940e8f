package dev.throughline.internal.settings;

import dev.throughline.internal.warnings.Warnings;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The keys of the settings, and how they are found among other people's. */
public enum Setting {
  HEADER,
  HEADER_CASE,
  ALSO_READ,
  TRUST_INBOUND,
  ECHO,
  FIELDS,
  HOSTS,
  OWN_PACKAGES,
  GENERATOR,
  ID_PREFIX,
  HOPS,
  HOP_HEADER,
  HOP_LISTENERS,
  MDC,
  MDC_KEY,
  STRICT;

  public static final String KEY_PREFIX = "throughline.";
  public static final String VARIABLE_PREFIX = "THROUGHLINE_";

  /** Keys that end so are an extension's switches, and not misspellings. */
  private static final String SWITCH = ".enabled";

  // The agent checks these itself.
  private static final String AGENT_KEYS = KEY_PREFIX + "agent.";
  private static final String AGENT_VARIABLES = VARIABLE_PREFIX + "AGENT_";

  private static final int MAX_COMPARED = 64;

  public String key() {
    return KEY_PREFIX + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public String variable() {
    return VARIABLE_PREFIX + name();
  }

  /** Our settings among other people's. An unknown key that looks like ours is warned about. */
  public static Map<Setting, Object> findIn(Map<?, ?> settings) {
    Set<Object> keys = new LinkedHashSet<>(settings.keySet());
    if (settings instanceof Properties properties) {
      keys.addAll(properties.stringPropertyNames());
    }
    Map<Setting, Object> found = new TreeMap<>();
    for (Object key : keys) {
      if (key instanceof String text) {
        Setting setting = named(text);
        // Kafka counts a key as used only when it is read with get().
        Object value = setting == null ? null : settings.get(key);
        if (setting != null && value == null && settings instanceof Properties properties) {
          value = properties.getProperty(text);
        }
        if (setting != null && value != null) {
          found.put(setting, value);
        }
      }
    }
    return found;
  }

  private static @Nullable Setting named(String key) {
    String name = key.strip().toLowerCase(Locale.ROOT);
    int dot = name.indexOf('.');
    if (dot < 0
        || name.endsWith(SWITCH)
        || name.startsWith(AGENT_KEYS)
        || distance(name.substring(0, dot + 1), KEY_PREFIX) > 2) {
      return null;
    }
    Setting nearest = nearest(name, Setting::key);
    if (nearest.key().equals(name)) {
      return nearest;
    }
    Warnings.unknownSetting(key, nearest.key());
    return null;
  }

  /** The environment's settings, under their keys. */
  public static Map<String, String> fromVariables(Map<String, String> environment) {
    Map<String, String> found = new HashMap<>();
    environment.forEach(
        (variable, value) -> {
          if (variable.startsWith(VARIABLE_PREFIX)
              && !variable.endsWith("_ENABLED")
              && !variable.startsWith(AGENT_VARIABLES)) {
            Setting nearest = nearest(variable, Setting::variable);
            if (nearest.variable().equals(variable)) {
              found.put(nearest.key(), value);
            } else {
              Warnings.unknownSetting(variable, nearest.variable());
            }
          }
        });
    return found;
  }

  private static Setting nearest(String name, Function<Setting, String> spelling) {
    return Collections.min(
        List.of(values()), Comparator.comparingInt(s -> distance(name, spelling.apply(s))));
  }

  /** How many characters must be added, dropped or changed to turn one text into the other. */
  private static int distance(String typed, String real) {
    int[] row = IntStream.rangeClosed(0, real.length()).toArray();
    for (int i = 0; i < Math.min(typed.length(), MAX_COMPARED); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int changed = diagonal + (typed.charAt(i) == real.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(changed, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[real.length()];
  }
}
