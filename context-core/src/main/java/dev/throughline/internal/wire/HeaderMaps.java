package dev.throughline.internal.wire;

import java.util.Locale;
import java.util.Map;

/** Writes into a map of headers whose names match in any letter case. */
public final class HeaderMaps {
  private HeaderMaps() {}

  /**
   * Leaves one header of this name. One that is there keeps its spelling and its place; of several,
   * the one in lower case does, or else the first.
   */
  public static <V> void set(Map<String, V> headers, String name, V value) {
    String kept = null;
    boolean repeated = false;
    for (String key : headers.keySet()) {
      if (name.equalsIgnoreCase(key)) {
        repeated = kept != null;
        if (kept == null || key.equals(name.toLowerCase(Locale.ROOT))) {
          kept = key;
        }
      }
    }
    String spelling = kept == null ? name : kept;
    if (repeated) {
      headers.keySet().removeIf(key -> name.equalsIgnoreCase(key) && !spelling.equals(key));
    }
    headers.put(spelling, value);
  }
}
