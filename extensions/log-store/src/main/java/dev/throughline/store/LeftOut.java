package dev.throughline.store;

import dev.throughline.HopListener;
import dev.throughline.internal.text.Glob;
import java.util.List;
import java.util.stream.Stream;

/** The paths and operations that are not worth storing, such as health checks. */
record LeftOut(List<Glob> patterns) {
  static final LeftOut NONE = new LeftOut(List.of());
  private static final int MAX_PATTERNS = 32;

  /** Throws IllegalArgumentException, naming the setting and what is allowed. */
  static LeftOut parse(String setting) {
    List<Glob> patterns =
        Stream.of(setting.split(","))
            .map(String::strip)
            .filter(pattern -> !pattern.isEmpty() && !pattern.equalsIgnoreCase("none"))
            .map(Glob::of)
            .toList();
    if (patterns.size() > MAX_PATTERNS) {
      throw new IllegalArgumentException("ignore must be " + MAX_PATTERNS + " patterns or fewer");
    }
    return new LeftOut(patterns);
  }

  boolean covers(HopListener.Event hop) {
    String path = String.valueOf(hop.details().getOrDefault("path", hop.operation()));
    return patterns.stream().anyMatch(glob -> glob.matches(hop.operation()) || glob.matches(path));
  }
}
