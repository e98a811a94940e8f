package dev.throughline.internal.warnings;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** Every counter of the process, by key. A key is made of our words and of settings alone. */
public final class Counts {
  public static final int MAX_KEYS = 1024;
  private static final Map<String, LongAdder> ALL = new ConcurrentHashMap<>();

  public static final LongAdder REJECTED_HEADERS = of("headers.rejected");
  public static final LongAdder DROPPED_FIELDS = of("fields.dropped");
  public static final LongAdder LEAKED_SCOPES = of("scopes.leaked");
  public static final LongAdder SCOPES_CLOSED_ELSEWHERE = of("scopes.closed-on-another-thread");

  private Counts() {}

  /** Returns a key's counter, which from now on is shown. Past the limit, new keys share one. */
  public static LongAdder of(String key) {
    LongAdder known = ALL.get(key);
    return known != null
        ? known
        : ALL.computeIfAbsent(ALL.size() < MAX_KEYS - 1 ? key : "other", unused -> new LongAdder());
  }

  public static SortedMap<String, Long> now() {
    SortedMap<String, Long> now = new TreeMap<>();
    ALL.forEach((key, count) -> now.put(key, count.sum()));
    return now;
  }
}
