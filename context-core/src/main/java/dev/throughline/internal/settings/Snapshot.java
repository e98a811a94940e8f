package dev.throughline.internal.settings;

import static java.util.Objects.requireNonNull;

import dev.throughline.internal.text.LogText;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A checked value for every setting, with the layer that gave it. Immutable. */
public final class Snapshot {
  private record Entry(Object value, String shown, Layer layer) {}

  private final Map<String, Entry> entries;

  private Snapshot(Map<String, Entry> entries) {
    this.entries = entries;
  }

  public static Snapshot ofDefaults(List<Setting<?>> table) {
    Snapshot snapshot = new Snapshot(Map.of());
    for (Setting<?> setting : table) {
      snapshot = snapshot.with(Map.of(setting, setting.defaultText()), Layer.BUILT_IN);
    }
    return snapshot;
  }

  /**
   * Reads values as they were typed, and lays them over these.
   *
   * @throws IllegalArgumentException naming the key of a bad one
   */
  public Snapshot with(Map<Setting<?>, ?> given, Layer layer) {
    Map<String, Entry> changed = new HashMap<>(entries);
    given.forEach(
        (setting, typed) -> {
          Object value = setting.reader().apply(setting.key(), typed);
          boolean isNamed = setting.is(Setting.Trait.CLASSES) && typed instanceof String;
          changed.put(setting.key(), new Entry(value, textOf(isNamed ? typed : value), layer));
        });
    return new Snapshot(changed);
  }

  /** The same values, once they are no longer one part's own but everybody's. */
  public Snapshot asDefaults() {
    Map<String, Entry> changed = new HashMap<>(entries);
    changed.replaceAll(
        (key, old) ->
            old.layer() == Layer.OWN
                ? new Entry(old.value(), old.shown(), Layer.SET_DEFAULTS)
                : old);
    return new Snapshot(changed);
  }

  @SuppressWarnings("unchecked") // Only the setting's own reader makes its value.
  public <T> T get(Setting<T> setting) {
    return (T) requireNonNull(entries.get(setting.key())).value();
  }

  public Layer layerOf(Setting<?> setting) {
    return requireNonNull(entries.get(setting.key())).layer();
  }

  /** Returns {@code key=value}. */
  public String show(Setting<?> setting) {
    return setting.key() + "=" + requireNonNull(entries.get(setting.key())).shown();
  }

  /** The user's objects are shown by class, since their own text could be anything. */
  private static String textOf(Object value) {
    if (value instanceof Map<?, ?> pairs) {
      return textOf(pairs.entrySet().stream().map(Object::toString).toList());
    }
    if (value instanceof List<?> items) {
      return items.stream().map(Snapshot::textOf).collect(Collectors.joining(","));
    }
    return value instanceof String || value instanceof Boolean
        ? LogText.escape(value.toString().strip())
        : value.getClass().getName();
  }
}
