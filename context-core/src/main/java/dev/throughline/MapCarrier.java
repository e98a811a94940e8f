package dev.throughline;

import dev.throughline.internal.wire.HeaderMaps;
import dev.throughline.internal.wire.HeaderNames;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Headers in a map. Where a name is there in several spellings, lower case is read. */
enum MapCarrier implements Carrier<Map<String, String>>, HeaderNames<Map<String, String>> {
  INSTANCE;

  @Override
  public @Nullable String get(Map<String, String> headers, String name) {
    String exact = headers.get(name);
    if (exact != null) {
      return exact;
    }
    for (Map.Entry<String, String> header : headers.entrySet()) {
      if (name.equalsIgnoreCase(header.getKey())) {
        return header.getValue();
      }
    }
    return null;
  }

  @Override
  public void set(Map<String, String> headers, String name, String value) {
    HeaderMaps.set(headers, name, value);
  }

  @Override
  public Iterable<String> namesIn(Map<String, String> headers) {
    return headers.keySet();
  }
}
