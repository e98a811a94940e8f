package dev.throughline.viewer.internal.searching;

import dev.throughline.TraceContext.Origin;
import dev.throughline.store.RequestSummary;
import dev.throughline.store.StoredHop;
import dev.throughline.viewer.internal.formats.Event;
import dev.throughline.viewer.internal.formats.Json;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the sources have shown of one request so far. Showing it the same again changes nothing. */
public final class Tally {
  private static final int MAX_TITLE = 200;

  public final String id;
  final Blame blame = new Blame();
  private @Nullable Instant start;
  private @Nullable Instant end;
  private Outcome outcome = Outcome.UNKNOWN;
  private @Nullable Origin origin;
  private @Nullable String service;
  private String title = "";

  /** A bit for each of the filter's marks that it has. */
  private long marks;

  /** Whether any line has this id as its first; a second id alone does not make a request. */
  private boolean standsAlone;

  Tally(String id) {
    this.id = id;
  }

  public void add(RequestSummary stored, long hasMarks) {
    add(stored.start(), stored.end(), stored.service(), stored.title());
    outcome = outcome.and(stored.failed() ? Outcome.FAILED : Outcome.OK);
    marks |= hasMarks;
    standsAlone = true;
  }

  /** Takes one of the request's own lines. */
  public void add(Event line, long hasMarks) {
    StoredHop hop = AccessLines.hopOf(line);
    if (hop != null) {
      add(hop);
    } else {
      add(line.time(), line.time(), line.service(), line.message());
    }
    outcome = outcome.and(Outcome.of(line));
    if (line.isError()) {
      blame.addError(line.service(), line.time());
    }
    marks |= hasMarks;
    standsAlone |= line.ids().indexOf(id) == 0;
  }

  void add(StoredHop hop) {
    add(hop.start(), hop.end(), hop.service(), hop.operation());
    outcome = outcome.and(Outcome.of(hop));
    add(hop.origin());
    blame.add(hop);
  }

  Outcome outcome() {
    return outcome;
  }

  /** A hop that had to make the id says more of the request than those that received it. */
  void add(@Nullable Origin ofHop) {
    if (ofHop != null && (origin == null || ofHop.compareTo(origin) > 0)) {
      origin = ofHop;
    }
  }

  private void add(@Nullable Instant from, @Nullable Instant to, String by, String about) {
    if (service == null || (from != null && (start == null || from.isBefore(start)))) {
      start = from;
      service = by.substring(0, Math.min(by.length(), MAX_TITLE));
      title = about.substring(0, Math.min(about.length(), MAX_TITLE));
    }
    if (to != null && (end == null || to.isAfter(end))) {
      end = to;
    }
  }

  boolean matches(ListFilter filter) {
    return standsAlone
        && (outcome == Outcome.FAILED || !filter.failed)
        && Long.bitCount(marks) == filter.marks.size()
        && filter.allowsTimes(start, end);
  }

  Instant place() {
    return start != null ? start : Instant.MIN;
  }

  /** As {@code list --json} prints it. */
  public Map<String, @Nullable Object> asJson() {
    return Json.object(
        "requestId", id,
        "timestamp", RequestView.timestampOf(start),
        "durationMs", RequestView.millisBetween(start, end),
        "failed", outcome == Outcome.FAILED,
        "outcome", outcome,
        "service", service,
        "failedService", blame.service(),
        "title", title,
        "idOrigin", origin);
  }
}
