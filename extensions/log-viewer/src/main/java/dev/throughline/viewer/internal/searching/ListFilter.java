package dev.throughline.viewer.internal.searching;

import dev.throughline.store.RequestQuery;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which requests to list. All of its conditions must hold. */
public final class ListFilter {
  private static final int MAX_FIELDS = 32;

  /** The conditions as people type them; null is none. */
  public record Typed(
      @Nullable String idStart,
      @Nullable String text,
      List<String> fields,
      @Nullable String service,
      @Nullable String origin,
      boolean failed,
      @Nullable String slowerThan,
      @Nullable String since,
      @Nullable String until) {}

  final String idStart;
  final List<Mark> marks = new ArrayList<>();
  final boolean failed;
  final int limit;
  private final @Nullable Duration slowerThan;
  private final @Nullable Instant since;
  private final @Nullable Instant until;

  /** All of the conditions, for a store. */
  final RequestQuery query;

  /** Throws IllegalArgumentException for a bad condition. */
  public ListFilter(Typed typed, ZoneId zone, int limit) {
    if (limit < 1 || limit > RequestQuery.MAX_LIMIT) {
      throw new IllegalArgumentException("The limit must be from 1 to " + RequestQuery.MAX_LIMIT);
    }
    if (typed.fields().size() > MAX_FIELDS) {
      throw new IllegalArgumentException("Give " + MAX_FIELDS + " fields at most");
    }
    this.limit = limit;
    idStart = typed.idStart() == null ? "" : typed.idStart().strip();
    failed = typed.failed();
    slowerThan = typed.slowerThan() == null ? null : TypedTimes.duration(typed.slowerThan());
    since = typed.since() == null ? null : TypedTimes.moment(typed.since(), zone, LocalTime.MIN);
    until = typed.until() == null ? null : TypedTimes.moment(typed.until(), zone, LocalTime.MAX);
    if (since != null && until != null && since.isAfter(until)) {
      throw new IllegalArgumentException("\"since\" is later than \"until\"");
    }
    for (String field : typed.fields()) {
      marks.add(Mark.field(field));
    }
    if (typed.service() != null) {
      marks.add(Mark.service(typed.service()));
    }
    if (typed.origin() != null) {
      marks.add(Mark.origin(typed.origin()));
    }
    if (typed.text() != null) {
      marks.add(Mark.text(typed.text()));
    }
    RequestQuery all = inPeriod(byId()).limit(limit);
    all = failed ? all.failed() : all;
    all = slowerThan == null ? all : all.slowerThan(slowerThan);
    for (Mark mark : marks) {
      all = mark.inStore().apply(all);
    }
    query = all;
  }

  /** Queries for the stored requests that may match once other sources have added to them. */
  List<RequestQuery> candidates() {
    return since == null && until == null ? List.of(byId()) : List.of(byId(), inPeriod(byId()));
  }

  boolean allowsTimes(@Nullable Instant start, @Nullable Instant end) {
    if (start == null || end == null) {
      return slowerThan == null && since == null && until == null;
    }
    return (slowerThan == null || Duration.between(start, end).compareTo(slowerThan) > 0)
        && (since == null || !end.isBefore(since))
        && (until == null || !start.isAfter(until));
  }

  private RequestQuery byId() {
    RequestQuery recent = RequestQuery.recent().limit(RequestQuery.MAX_LIMIT);
    return idStart.isEmpty() ? recent : recent.withIdStart(idStart);
  }

  private RequestQuery inPeriod(RequestQuery requests) {
    RequestQuery later = since == null ? requests : requests.since(since);
    return until == null ? later : later.until(until);
  }
}
