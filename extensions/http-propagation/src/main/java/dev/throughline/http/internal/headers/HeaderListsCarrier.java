package dev.throughline.http.internal.headers;

import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.internal.wire.HeaderNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** HTTP headers as a map of lists, in any letter case. Of repeated ones the first counts. */
public enum HeaderListsCarrier
    implements Carrier<Map<String, List<String>>>, HeaderNames<Map<String, List<String>>> {
  INSTANCE;

  public static Propagator<Map<String, List<String>>> propagator(
      String transport, @Nullable TraceConfig config) {
    return config == null
        ? Propagator.of(transport, INSTANCE)
        : Propagator.of(transport, INSTANCE, config);
  }

  @Override
  public @Nullable String get(Map<String, List<String>> headers, String name) {
    List<String> values = getAll(headers, name);
    return values.isEmpty() ? null : values.get(0);
  }

  @Override
  public List<String> getAll(Map<String, List<String>> headers, String name) {
    List<String> exact = headers.get(name);
    if (exact != null) {
      return exact;
    }
    for (Map.Entry<String, List<String>> header : headers.entrySet()) {
      if (name.equalsIgnoreCase(header.getKey())) {
        return header.getValue();
      }
    }
    return List.of();
  }

  @Override
  public Iterable<String> namesIn(Map<String, List<String>> headers) {
    return headers.keySet();
  }

  /** The maps that we write to ignore letter case themselves. */
  @Override
  public void set(Map<String, List<String>> headers, String name, String value) {
    headers.put(name, new ArrayList<>(List.of(value)));
  }
}
