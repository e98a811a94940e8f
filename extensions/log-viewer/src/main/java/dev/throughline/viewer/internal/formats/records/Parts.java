package dev.throughline.viewer.internal.formats.records;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes an event's parts out of a record, wherever and however its format has them. */
public final class Parts {
  /** The record or one of its holders, with its keys by their spelling. */
  private record Place(Map<?, ?> object, Map<String, String> keys) {}

  private final List<Place> places = new ArrayList<>();

  public Parts(Map<?, ?> record) {
    List<Map<?, ?>> objects = new ArrayList<>(List.of(record));
    for (int i = 0; i < objects.size(); i++) {
      Map<String, String> keys = new HashMap<>();
      for (Map.Entry<?, ?> entry : objects.get(i).entrySet()) {
        String key = entry.getKey().toString();
        keys.putIfAbsent(Spelling.of(key), key);
        if (entry.getValue() instanceof Map<?, ?> inner && Role.isHolder(key)) {
          objects.add(inner);
        }
      }
      places.add(new Place(objects.get(i), keys));
    }
  }

  /** Whether the record or a holder had a key of one of these spellings. */
  public boolean hasAny(Set<String> spellings) {
    return places.stream().anyMatch(at -> !Collections.disjoint(at.keys().keySet(), spellings));
  }

  /** Removes the first value that {@code read} makes something of, given its key's spelling. */
  public <T> @Nullable T take(
      Map<String, String> names, BiFunction<String, Object, @Nullable T> read) {
    for (Place place : places) {
      for (Map.Entry<String, String> name : names.entrySet()) {
        String key = name.getKey();
        Object value = find(place.object(), key);
        if (value == null) {
          key = place.keys().get(name.getValue());
          value = key == null ? null : place.object().get(key);
        }
        T result = value == null ? null : read.apply(name.getValue(), value);
        if (result != null && key != null) {
          remove(place.object(), key);
          return result;
        }
      }
    }
    return null;
  }

  public <T> @Nullable T take(Role role, Function<Object, @Nullable T> read) {
    return this.<T>take(role.names(), (key, value) -> read.apply(value));
  }

  /** As for a role, with one key. */
  public <T> @Nullable T take(String name, Function<Object, @Nullable T> read) {
    return this.<T>take(Map.of(name, Spelling.of(name)), (key, value) -> read.apply(value));
  }

  /** Removes the holders that have been used up. */
  public void tidy() {
    for (int i = places.size() - 1; i >= 0; i--) {
      places
          .get(i)
          .object()
          .entrySet()
          .removeIf(
              entry ->
                  entry.getValue() instanceof Map<?, ?> inner
                      && inner.isEmpty()
                      && Role.isHolder(entry.getKey().toString()));
    }
  }

  /** The value under a name, which may be a dotted path into nested objects. */
  public static @Nullable Object find(Map<?, ?> keys, String name) {
    int dot = name.indexOf('.');
    return dot > 0
            && !keys.containsKey(name)
            && keys.get(name.substring(0, dot)) instanceof Map<?, ?> inner
        ? find(inner, name.substring(dot + 1))
        : keys.get(name);
  }

  private static void remove(Map<?, ?> keys, String name) {
    if (keys.remove(name) == null) {
      String outer = name.substring(0, name.indexOf('.'));
      Map<?, ?> inner = (Map<?, ?>) Objects.requireNonNull(keys.get(outer));
      remove(inner, name.substring(outer.length() + 1));
      if (inner.isEmpty()) {
        keys.remove(outer);
      }
    }
  }
}
