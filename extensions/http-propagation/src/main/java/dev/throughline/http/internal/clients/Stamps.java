package dev.throughline.http.internal.clients;

import dev.throughline.internal.wire.Stamp;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What we wrote into a request that is changed in place, and that a client may send again. */
public record Stamps(Map<String, Stamp<String>> byName) {
  public static final Stamps NONE = new Stamps(Map.of());

  /** Takes these back and writes anew. {@code set} replaces a name's values, or removes it. */
  public Stamps renew(
      Outgoing outgoing,
      @Nullable String host,
      Map<String, ? extends Iterable<String>> headers,
      BiConsumer<String, List<String>> set) {
    Map<String, List<String>> given = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.forEach(
        (name, all) ->
            all.forEach(value -> given.computeIfAbsent(name, n -> new ArrayList<>()).add(value)));
    byName.forEach(
        (name, stamp) -> {
          List<String> now = given.getOrDefault(name, List.of());
          List<String> left = stamp.takeBack(now);
          if (!left.equals(now)) {
            set.accept(name, left);
            given.compute(name, (n, ours) -> left.isEmpty() ? null : left);
          }
        });
    Map<String, Stamp<String>> next = new HashMap<>();
    for (Map.Entry<String, String> header : outgoing.headersFor(host, given).entrySet()) {
      String name = header.getKey();
      List<String> ours = List.of(header.getValue());
      set.accept(name, ours);
      next.put(name, new Stamp<>(value -> name, given.getOrDefault(name, List.of()), ours));
    }
    return new Stamps(next);
  }
}
