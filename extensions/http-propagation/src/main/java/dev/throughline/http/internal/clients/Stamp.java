package dev.throughline.http.internal.clients;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What we wrote into a request that a client may send again. It is taken back before the next
 * sending, where it would pass for the caller's own id.
 */
public final class Stamp {
  /** The headers of a request that is changed in place. */
  public interface Headers {
    Map<String, ? extends Iterable<String>> all();

    /** Replaces every header of this name; no values removes it. */
    void set(String name, List<String> values);
  }

  private final Map<String, List<String>> before;
  private final Map<String, String> written;

  private Stamp(Map<String, List<String>> before, Map<String, String> written) {
    this.before = before;
    this.written = written;
  }

  public static Stamp write(Outgoing outgoing, @Nullable String host, Headers headers) {
    Map<String, List<String>> before = copyOf(headers);
    Map<String, String> written = outgoing.headersFor(host, before);
    written.forEach((name, value) -> headers.set(name, List.of(value)));
    before.keySet().retainAll(written.keySet());
    return new Stamp(before, written);
  }

  /** Values that the application has set since then stay. */
  public void takeBack(Headers headers) {
    Map<String, List<String>> now = copyOf(headers);
    written.forEach(
        (name, value) -> {
          List<String> values = now.get(name);
          if (values != null && values.remove(value)) {
            headers.set(name, values.isEmpty() ? before.getOrDefault(name, List.of()) : values);
          }
        });
  }

  private static Map<String, List<String>> copyOf(Headers headers) {
    Map<String, List<String>> copy = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers
        .all()
        .forEach(
            (name, values) -> {
              for (String value : values) {
                copy.computeIfAbsent(name, unused -> new ArrayList<>()).add(value);
              }
            });
    return copy;
  }
}
