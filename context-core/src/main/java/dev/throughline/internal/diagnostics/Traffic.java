package dev.throughline.internal.diagnostics;

import dev.throughline.internal.jmx.Publication;
import dev.throughline.internal.warnings.Counts;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The counts of one transport's calls and messages. */
public final class Traffic {
  private static final int MAX_TRANSPORTS = 64;
  private static final String READ_FROM = ".read-from.";
  private static final Map<String, Traffic> ALL = new ConcurrentHashMap<>();

  /** A slot of a JDK type, so that an idle thread pins no class loader. */
  private static final ThreadLocal<boolean[]> UNCOUNTED =
      ThreadLocal.withInitial(() -> new boolean[2]);

  /** Spares most processes the thread-local. A thread needs to see only its own write. */
  private static boolean everUncounted;

  private record Header(String name, LongAdder count) {}

  public final String transport;
  public final LongAdder withoutId;
  public final LongAdder refused;
  public final LongAdder inRequest;
  public final LongAdder outsideRequest;

  // Racy, and so at worst looked up again. Nearly every id comes in the same header.
  private @Nullable Header last;

  private Traffic(String transport) {
    this.transport = transport;
    withoutId = Counts.of(transport + ".received.without-id");
    refused = Counts.of(transport + ".received.refused");
    inRequest = Counts.of(transport + ".sent.in-request");
    outsideRequest = Counts.of(transport + ".sent.outside-request");
  }

  public static Traffic of(String transport) {
    Traffic known = ALL.get(transport);
    if (known == null) {
      known = ALL.computeIfAbsent(ALL.size() < MAX_TRANSPORTS ? transport : "other", Traffic::new);
      Publication.start(Traffic::counts);
    }
    return known;
  }

  public static Set<String> transports() {
    return new TreeSet<>(ALL.keySet());
  }

  /**
   * Runs a second reading or writing of a message that has been counted, or one that is no message
   * at all. Propagators neither count it nor warn of its missing id.
   */
  public static <T extends @Nullable Object> T uncounted(Supplier<T> work) {
    if (!everUncounted) {
      everUncounted = true;
    }
    boolean[] flag = UNCOUNTED.get();
    boolean before = flag[0];
    flag[0] = true;
    try {
      return work.get();
    } finally {
      flag[0] = before;
    }
  }

  /** As {@link #uncounted}, for work without a result. */
  public static void runUncounted(Runnable work) {
    uncounted(
        () -> {
          work.run();
          return work;
        });
  }

  /** As {@link #uncounted}, for a message that has no headers, and so has lost no id. */
  public static <T extends @Nullable Object> T headerless(Supplier<T> work) {
    UNCOUNTED.get()[1] = true;
    try {
      return uncounted(work);
    } finally {
      UNCOUNTED.get()[1] = false;
    }
  }

  public static boolean isHeaderless() {
    return UNCOUNTED.get()[1];
  }

  public static boolean isCounting() {
    return !everUncounted || !UNCOUNTED.get()[0];
  }

  /** Counts a message whose id came in this configured header. */
  @SuppressWarnings("ReferenceEquality")
  public void readFrom(String header) {
    Header known = last;
    if (known == null || known.name() != header) {
      known = new Header(header, Counts.of(transport + READ_FROM + header));
      last = known;
    }
    known.count().increment();
  }

  /** All counts. Messages with an id are summed here, so that each costs one increment. */
  public static SortedMap<String, Long> counts() {
    SortedMap<String, Long> counts = Counts.now();
    for (String transport : ALL.keySet()) {
      String prefix = transport + READ_FROM;
      long withId =
          counts.subMap(prefix, prefix + Character.MAX_VALUE).values().stream()
              .mapToLong(Long::longValue)
              .sum();
      counts.put(transport + ".received.with-id", withId);
    }
    return counts;
  }
}
