package dev.throughline.agent.internal.settings;

import dev.throughline.agent.internal.runtime.Console;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The settings under {@code throughline.agent}.
 *
 * @param disabled the parts to leave out
 * @param report whether to print what is covered
 */
public record Options(Set<Part> disabled, boolean report) {
  private static final String PREFIX = "throughline.agent.";
  private static final String DISABLE = "throughline.agent.disable";
  private static final String REPORT = "throughline.agent.report";

  /**
   * A system property comes before an environment variable.
   *
   * @param arguments what follows the jar's name and an equals sign
   * @throws IllegalArgumentException naming the key, and what is allowed
   */
  public static Options read(
      @Nullable String arguments, Properties properties, Map<String, String> variables) {
    if (arguments != null && !arguments.isBlank()) {
      throw new IllegalArgumentException(
          "it takes no text after the jar's name. Use -D" + DISABLE + " or -D" + REPORT);
    }
    Map<String, String> given = new HashMap<>();
    for (Map.Entry<String, String> variable : variables.entrySet()) {
      take(variable.getKey().replace('_', '.'), variable.getValue(), given);
    }
    for (String key : properties.stringPropertyNames()) {
      take(key, properties.getProperty(key), given);
    }
    return new Options(
        parts(given.getOrDefault(DISABLE, "")), flag(given.getOrDefault(REPORT, "false")));
  }

  private static void take(String name, String value, Map<String, String> given) {
    String key = name.toLowerCase(Locale.ROOT);
    if (key.equals(DISABLE) || key.equals(REPORT)) {
      given.put(key, value.strip().toLowerCase(Locale.ROOT));
    } else if (key.startsWith(PREFIX)) {
      Console.say("unknown setting " + key + "; it has " + DISABLE + " and " + REPORT);
    }
  }

  private static Set<Part> parts(String names) {
    Map<String, Part> known = new LinkedHashMap<>();
    for (Part part : Part.values()) {
      known.put(part.toString(), part);
    }
    Set<Part> parts = EnumSet.noneOf(Part.class);
    for (String name : names.split(",", -1)) {
      Part part = known.get(name.strip());
      if (part != null) {
        parts.add(part);
      } else if (!name.isBlank()) {
        throw new IllegalArgumentException(
            DISABLE + " has \"" + name.strip() + "\", but allows only " + known.keySet());
      }
    }
    return parts;
  }

  private static boolean flag(String value) {
    if (!value.equals("true") && !value.equals("false")) {
      throw new IllegalArgumentException(
          REPORT + " is \"" + value + "\", but allows only true or false");
    }
    return value.equals("true");
  }
}
