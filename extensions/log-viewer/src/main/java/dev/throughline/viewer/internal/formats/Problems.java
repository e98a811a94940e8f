package dev.throughline.viewer.internal.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Counts what could not be read in one file, and names the first few lines of each kind. */
final class Problems {
  private static final int NAMED_LINES = 5;

  enum Kind {
    TOO_LONG("skipped, being over 1 MiB"),
    BAD_JSON("skipped, being cut off or not valid JSON"),
    BAD_CSV("skipped with the rest of its row, since a quote in it does not close"),
    BAD_UTF8("not valid UTF-8, so some characters are shown as \ufffd");

    private final String description;

    Kind(String description) {
      this.description = description;
    }
  }

  private final Map<Kind, Long> counts = new TreeMap<>();
  private final Map<Kind, List<Long>> firstLines = new TreeMap<>();

  void add(Kind kind, long line) {
    if (counts.merge(kind, 1L, Long::sum) <= NAMED_LINES) {
      firstLines.computeIfAbsent(kind, unused -> new ArrayList<>()).add(line);
    }
  }

  List<String> describe() {
    List<String> descriptions = new ArrayList<>();
    counts.forEach(
        (kind, count) ->
            descriptions.add(
                "%d %s %s (line %s%s)"
                    .formatted(
                        count,
                        count == 1 ? "line" : "lines",
                        kind.description,
                        firstLines.getOrDefault(kind, List.of()).stream()
                            .map(String::valueOf)
                            .collect(Collectors.joining(", ")),
                        count > NAMED_LINES ? " and later" : "")));
    return descriptions;
  }
}
