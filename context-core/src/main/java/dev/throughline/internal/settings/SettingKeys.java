package dev.throughline.internal.settings;

import dev.throughline.internal.settings.Setting.Trait;
import dev.throughline.internal.warnings.Warnings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a table's settings among other people's, and hints at what a misspelled key means. */
public record SettingKeys(List<Setting<?>> table) {
  private static final String ROOT = "throughline";
  private static final int MAX_COMPARED = 64;

  /** A byte-order mark, read as UTF-8 or as Latin-1. {@code Properties} keeps it in the key. */
  private static final Pattern MARK = Pattern.compile("^(\uFEFF|\u00EF\u00BB\u00BF)");

  /** What a framework makes of an item of a YAML list or map. */
  private static final Pattern ITEM =
      Pattern.compile("([^.]*\\.[^.\\[]*)(?:[.\\[](\\d{1,9})]?)?(?:[.\\[](.+?)]?)?");

  /** Returns the values in a map, as they were typed. */
  public Map<Setting<?>, Object> in(Map<?, ?> settings) {
    Map<Setting<?>, Object> found = new LinkedHashMap<>();
    Map<Setting<?>, Map<Integer, List<Object>>> items = new LinkedHashMap<>();
    ours(settings)
        .forEach(
            (key, value) -> {
              Matcher item = ITEM.matcher(key);
              Setting<?> setting = item.matches() ? named(item.group(1)) : null;
              if (setting != null && item.end(1) == key.length()) {
                found.put(setting, value);
              } else if (setting != null && setting.is(Trait.LIST)) {
                String name = item.group(3);
                items
                    .computeIfAbsent(setting, unused -> new TreeMap<>())
                    .computeIfAbsent(
                        Integer.parseInt(Objects.toString(item.group(2), "0")),
                        unused -> new ArrayList<>())
                    .add(name == null ? value : Map.of(name, value));
              } else if (setting != null || !isSomeoneElses(key)) {
                hint(key, key.toLowerCase(Locale.ROOT), Setting::key);
              }
            });
    items.forEach(
        (setting, list) ->
            found.merge(setting, List.copyOf(list.values()), (a, b) -> List.of(a, b)));
    return found;
  }

  /** Returns the values among environment variables. */
  public Map<Setting<?>, Object> inVariables(Map<String, String> environment) {
    Map<Setting<?>, Object> found = new LinkedHashMap<>();
    environment.forEach(
        (typed, value) -> {
          String variable = clean(typed);
          if (variable.startsWith("THROUGHLINE_") && !isSomeoneElses(variable.replace('_', '.'))) {
            table.stream()
                .filter(setting -> setting.variable().equals(variable))
                .findAny()
                .ifPresentOrElse(
                    setting -> found.put(setting, value),
                    () -> hint(variable, variable, Setting::variable));
          }
        });
    return found;
  }

  /** The entries whose keys begin with our name, or nearly. A YAML parser gives them nested. */
  private static Map<String, Object> ours(Map<?, ?> settings) {
    Map<String, Object> ours = new LinkedHashMap<>();
    if (settings instanceof Properties properties) {
      properties.stringPropertyNames().forEach(key -> add(ours, key, properties::getProperty));
    }
    for (Object key : settings.keySet().toArray()) {
      if (key instanceof String text) {
        add(ours, text, settings::get);
      }
    }
    return ours;
  }

  // Kafka counts a key as used when it is read, so nobody else's is.
  private static void add(
      Map<String, Object> ours, String typed, Function<String, @Nullable Object> values) {
    String key = clean(typed);
    int dot = key.indexOf('.');
    if (key.equalsIgnoreCase(ROOT) && values.apply(typed) instanceof Map<?, ?> nested) {
      nested.forEach((name, value) -> add(ours, ROOT + "." + name, unused -> value));
    } else if (dot > 0 && distance(key.substring(0, dot).toLowerCase(Locale.ROOT), ROOT) <= 2) {
      ours.compute(key, (same, unused) -> values.apply(typed));
    }
  }

  private static String clean(String key) {
    return MARK.matcher(key).replaceFirst("").strip();
  }

  /** The starter checks its switches itself, and so does the agent its keys. */
  private static boolean isSomeoneElses(String key) {
    String name = key.toLowerCase(Locale.ROOT);
    return name.endsWith(".enabled") || name.startsWith(ROOT + ".agent.");
  }

  private @Nullable Setting<?> named(String key) {
    return table.stream().filter(row -> row.key().equalsIgnoreCase(key)).findAny().orElse(null);
  }

  private void hint(String typed, String compared, Function<Setting<?>, String> spelling) {
    Warnings.unknownSetting(
        typed,
        Collections.min(
            table.stream().map(spelling).toList(),
            Comparator.comparingInt(real -> distance(compared, real))));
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
