package dev.throughline.viewer.internal.searching;

import dev.throughline.store.StoredHop;
import dev.throughline.viewer.internal.formats.Event;
import java.util.Set;

/** How a request went. Of two findings about one request, the later constant holds. */
public enum Outcome {
  /** It has no hop, and no line with a level that we know. */
  UNKNOWN,
  OK,
  FAILED;

  private static final Set<String> HARMLESS = Set.of("TRACE", "DEBUG", "INFO", "WARN");

  static Outcome of(Event line) {
    if (line.isError()) {
      return FAILED;
    }
    return line.level() != null && HARMLESS.contains(line.level()) ? OK : UNKNOWN;
  }

  static Outcome of(StoredHop hop) {
    return hop.outcome().equals("FAILED") ? FAILED : OK;
  }

  Outcome and(Outcome other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
