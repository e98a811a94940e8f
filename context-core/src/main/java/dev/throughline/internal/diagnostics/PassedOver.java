package dev.throughline.internal.diagnostics;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** Counts, by class, the tasks that the agent gave no id because they are not the application's. */
public final class PassedOver {
  public static final int MAX_CLASSES = 256;

  private static final String LAMBDA = "$$Lambda";
  private static final Map<String, LongAdder> COUNTS = new ConcurrentHashMap<>();
  private static final LongAdder FURTHER = new LongAdder();

  private PassedOver() {}

  /** Keeps the name alone, so that no class loader is held. */
  public static void count(Class<?> body) {
    LongAdder count = COUNTS.get(body.getName());
    if (count == null) {
      count = COUNTS.size() < MAX_CLASSES ? add(body.getName()) : FURTHER;
    }
    count.increment();
  }

  private static synchronized LongAdder add(String name) {
    return COUNTS.size() < MAX_CLASSES
        ? COUNTS.computeIfAbsent(name, unused -> new LongAdder())
        : FURTHER;
  }

  /** The lambdas of one class share a line. */
  public static List<String> lines() {
    Map<String, Long> sums = new TreeMap<>();
    COUNTS.forEach(
        (name, count) -> {
          int at = name.indexOf(LAMBDA);
          String shown = at < 0 ? name : name.substring(0, at) + " (lambdas)";
          sums.merge(shown, count.sum(), Long::sum);
        });
    List<String> lines = new ArrayList<>();
    sums.forEach((name, sum) -> lines.add(name + ": " + sum));
    if (FURTHER.sum() > 0) {
      lines.add("further classes: " + FURTHER.sum());
    }
    if (!lines.isEmpty()) {
      lines.add(
          "If each task of a class does one request's work, add its package to"
              + " throughline.own-packages. A known worker gets no id even then.");
    }
    return lines;
  }
}
