package dev.throughline.internal.diagnostics;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What has been set up in this process, for the report. */
public final class Adapters {
  private static final int MAX_LINES = 128;
  private static final Set<String> LINES = ConcurrentHashMap.newKeySet();

  private Adapters() {}

  /**
   * Takes note of an adapter. A repeat costs one look-up.
   *
   * @param what the class or method as the user knows it, such as {@code RabbitTrace.install}
   */
  public static void inUse(String transport, String what) {
    if (LINES.size() < MAX_LINES) {
      LINES.add(transport + ": " + what);
    }
  }

  public static List<String> lines() {
    return LINES.stream().sorted().toList();
  }
}
