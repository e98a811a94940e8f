package dev.throughline.viewer.internal.searching;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** What text lines have shown of words that a later line may prove to be ids. */
final class Unconfirmed {
  private static final int MAX_WORDS = 20_000;

  private final Map<String, Tally> recent = new LinkedHashMap<>(16, 0.75f, true);

  /** Failures are kept apart, so that a flood of harmless lines does not push them out. */
  private final Map<String, Tally> failed = new LinkedHashMap<>();

  Tally tallyOf(String word) {
    Tally tally = take(word);
    recent.put(word, tally);
    if (recent.size() > MAX_WORDS) {
      Tally eldest = removeEldest(recent);
      if (eldest.outcome() == Outcome.FAILED) {
        failed.put(eldest.id, eldest);
      }
      if (failed.size() > MAX_WORDS) {
        removeEldest(failed);
      }
    }
    return tally;
  }

  /** Gives up what is known of an id, which may be nothing. */
  Tally take(String id) {
    Tally tally = recent.containsKey(id) ? recent.remove(id) : failed.remove(id);
    return tally != null ? tally : new Tally(id);
  }

  private static Tally removeEldest(Map<String, Tally> tallies) {
    Iterator<Tally> all = tallies.values().iterator();
    Tally eldest = all.next();
    all.remove();
    return eldest;
  }
}
