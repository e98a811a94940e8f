package dev.throughline.internal.settings;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A checked value for every setting, with the layer that gave it. Immutable. */
public final class Snapshot {
  private record Entry(Object value, Layer layer) {}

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
        (setting, value) ->
            changed.put(
                setting.key(), new Entry(setting.reader().apply(setting.key(), value), layer)));
    return new Snapshot(changed);
  }

  /** The same values, once they are no longer one part's own but everybody's. */
  public Snapshot asDefaults() {
    Map<String, Entry> changed = new HashMap<>(entries);
    changed.replaceAll(
        (key, old) -> old.layer() == Layer.OWN ? new Entry(old.value(), Layer.SET_DEFAULTS) : old);
    return new Snapshot(changed);
  }

  @SuppressWarnings("unchecked") // Only the setting's own reader makes its value.
  public <T> T get(Setting<T> setting) {
    return (T) requireNonNull(entries.get(setting.key())).value();
  }

  public Layer layerOf(Setting<?> setting) {
    return requireNonNull(entries.get(setting.key())).layer();
  }
}
