package dev.throughline.viewer.internal.formats;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys under which a line may have its id, the most trusted first. */
public final class IdKeys {
  public static final List<String> KNOWN =
      List.of(
          "requestId",
          "request_id",
          "reqId",
          "req_id",
          "traceId",
          "trace_id",
          "correlation_id",
          "txId",
          "rid");

  private final List<String> keys;
  private final Map<String, Integer> ranks = new HashMap<>();
  private final List<String> paths;

  public IdKeys(List<String> own) {
    keys = Stream.concat(own.stream(), KNOWN.stream()).distinct().toList();
    keys.forEach(key -> ranks.put(key, ranks.size()));
    paths = keys.stream().filter(key -> key.contains(".")).toList();
  }

  List<String> all() {
    return keys;
  }

  /** Collects the ids of one line. */
  final class Found {
    private final Map<Integer, List<String>> byRank = new TreeMap<>();

    /** Takes any key, with the dotted path of the object that it is in. */
    void offer(String path, String key, @Nullable Object value) {
      Integer rank = ranks.get(key);
      for (String wanted : paths) {
        if (("." + path + key).endsWith("." + wanted)) {
          rank = ranks.get(wanted);
        }
      }
      if (rank != null) {
        for (Object item : value instanceof List<?> items ? items : Collections.singleton(value)) {
          if ((item instanceof String text && !text.isBlank()) || item instanceof Number) {
            byRank.computeIfAbsent(rank, unused -> new ArrayList<>()).add(item.toString());
          }
        }
      }
    }

    List<String> ids() {
      Set<String> ids = new LinkedHashSet<>();
      byRank.values().forEach(ids::addAll);
      return List.copyOf(ids);
    }
  }
}
