package dev.throughline.viewer.internal.searching;

import dev.throughline.store.RequestSummary;
import dev.throughline.store.StoredHop;
import dev.throughline.viewer.internal.formats.Event;
import dev.throughline.viewer.internal.formats.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the sources have shown of one request so far. Showing it the same again changes nothing. */
public final class Tally {
  private static final int MAX_TITLE = 200;

  public final String id;
  private @Nullable Instant start;
  private @Nullable Instant end;
  private boolean failed;
  private @Nullable String service;
  private String title = "";

  /** A bit for each of the filter's fields that it has. */
  private long fields;

  /** Whether any line has this id as its first; a second id alone does not make a request. */
  private boolean standsAlone;

  Tally(String id) {
    this.id = id;
  }

  public void add(RequestSummary stored, long hasFields) {
    add(stored.start(), stored.end(), stored.service(), stored.title());
    failed |= stored.failed();
    fields |= hasFields;
    standsAlone = true;
  }

  public void add(Event line, long hasFields) {
    StoredHop hop = AccessLines.hopOf(line);
    if (hop != null) {
      add(hop.start(), hop.end(), hop.service(), hop.operation());
    } else {
      add(line.time(), line.time(), line.service(), line.message());
    }
    failed |= line.isError() || (hop != null && hop.outcome().equals("FAILED"));
    fields |= hasFields;
    standsAlone |= line.ids().get(0).equals(id);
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
    Duration slowerThan = filter.slowerThan();
    return standsAlone
        && (failed || !filter.failed())
        && Long.bitCount(fields) == filter.fields().size()
        && (slowerThan == null
            || (start != null
                && end != null
                && Duration.between(start, end).compareTo(slowerThan) > 0));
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
        "failed", failed,
        "service", service,
        "title", title);
  }
}
