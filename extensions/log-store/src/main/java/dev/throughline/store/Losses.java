package dev.throughline.store;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Counts the rows that could not be stored, and whose they were. Thread-safe. */
final class Losses {
  private static final int MAX_IDS = 10_000;

  private final Set<String> ids = new HashSet<>();
  private boolean tooManyIds;
  private long first = Long.MAX_VALUE;
  private long last;
  private long total;

  synchronized void add(String requestId) {
    long now = Micros.now();
    note(requestId, now, now);
    total++;
  }

  synchronized long total() {
    return total;
  }

  /** Removes the gaps that are not in the file yet, for the writer to put there. */
  synchronized List<Gap> takeGaps() {
    List<Gap> gaps = new ArrayList<>();
    ids.forEach(id -> gaps.add(new Gap(id, first, last)));
    if (tooManyIds) {
      gaps.add(new Gap(null, first, last));
    }
    ids.clear();
    tooManyIds = false;
    first = Long.MAX_VALUE;
    return gaps;
  }

  synchronized void putBack(List<Gap> gaps) {
    gaps.forEach(gap -> note(gap.requestId(), gap.since(), gap.until()));
  }

  /** The time of the gaps that are not in the file, or null if there are none. */
  synchronized @Nullable Gap span() {
    return ids.isEmpty() && !tooManyIds ? null : new Gap(null, first, last);
  }

  private void note(@Nullable String requestId, long since, long until) {
    first = Math.min(first, since);
    last = Math.max(last, until);
    if (requestId != null && (ids.size() < MAX_IDS || ids.contains(requestId))) {
      ids.add(requestId);
    } else {
      tooManyIds = true;
    }
  }
}
