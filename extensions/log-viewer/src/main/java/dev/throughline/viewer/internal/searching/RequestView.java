package dev.throughline.viewer.internal.searching;

import dev.throughline.store.StoredHop;
import dev.throughline.viewer.internal.formats.Event;
import dev.throughline.viewer.internal.formats.Json;
import dev.throughline.viewer.internal.reading.Source;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One request, from all sources, in time order.
 *
 * @param linesBySource how many of its lines each source has, copies included
 * @param sourceNames the name of each line's source, by the line's identity
 */
public record RequestView(
    String id,
    List<StoredHop> hops,
    List<Event> lines,
    boolean mayBeIncomplete,
    Map<Source, Integer> linesBySource,
    IdentityHashMap<Event, String> sourceNames) {
  private static final DateTimeFormatter TIMESTAMP =
      new java.time.format.DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  public boolean isEmpty() {
    return hops.isEmpty() && lines.isEmpty();
  }

  /** Decided as the list decides it. */
  public Outcome outcome() {
    Tally tally = new Tally(id);
    hops.forEach(tally::add);
    lines.stream().filter(line -> !isMention(line)).forEach(line -> tally.add(line, 0));
    return tally.outcome();
  }

  /** Whether the line has the id, but is not known to be the request's own. */
  public boolean isMention(Event line) {
    return !line.belongsTo(id);
  }

  /** Whether there are lines, and all of them only mention the id. */
  public boolean isOnlyMentioned() {
    return hops.isEmpty() && !lines.isEmpty() && lines.stream().allMatch(this::isMention);
  }

  private Stream<Instant> times() {
    boolean all = isOnlyMentioned();
    return lines.stream()
        .filter(line -> all || !isMention(line))
        .map(Event::time)
        .filter(Objects::nonNull);
  }

  /** Null if nothing in it has a time. */
  public @Nullable Instant start() {
    return Stream.concat(hops.stream().limit(1).map(StoredHop::start), times().limit(1))
        .min(Comparator.naturalOrder())
        .orElse(null);
  }

  public @Nullable Instant end() {
    return Stream.concat(hops.stream().map(StoredHop::end), times())
        .max(Comparator.naturalOrder())
        .orElse(null);
  }

  /** Returns a function from a line to the number of its hop, from 1; 0 if that is not known. */
  public java.util.function.ToIntFunction<Event> hopNumbers() {
    Map<String, Integer> byId = new HashMap<>();
    Map<String, Integer> onlyHopOfService = new HashMap<>();
    for (int i = 0; i < hops.size(); i++) {
      byId.put(hops.get(i).id(), i + 1);
      onlyHopOfService.merge(hops.get(i).service(), i + 1, (first, second) -> 0);
    }
    return line ->
        line.hopId() != null
            ? byId.getOrDefault(line.hopId(), 0)
            : onlyHopOfService.getOrDefault(line.service(), 0);
  }

  /** Each line as {@code show --json} prints it. */
  public Stream<Map<String, @Nullable Object>> linesAsJson() {
    Instant start = start();
    var hopNumbers = hopNumbers();
    return lines.stream()
        .map(
            line -> {
              int hop = isMention(line) ? 0 : hopNumbers.applyAsInt(line);
              return Json.object(
                  "timestamp", timestampOf(line.time()),
                  "level", line.level(),
                  "service", line.service(),
                  "message", line.message(),
                  "requestId", id,
                  "sinceStartMs", millisBetween(start, line.time()),
                  "hop", hop == 0 ? null : hop,
                  "hopId", line.hopId(),
                  "idOrigin", hop == 0 ? null : hops.get(hop - 1).origin(),
                  "source", sourceNames.get(line),
                  "mention", isMention(line),
                  "logger", line.logger(),
                  "thread", line.thread(),
                  "fields", line.fields(),
                  "stackTrace", line.stackTrace());
            });
  }

  /** All of it, for the page. */
  public Map<String, @Nullable Object> asJson() {
    Instant start = start();
    return Json.object(
        "id", id,
        "start", timestampOf(start),
        "durationMs", millisBetween(start, end()),
        "outcome", outcome(),
        "onlyMentioned", isOnlyMentioned(),
        "mayBeIncomplete", mayBeIncomplete,
        "hops", hops.stream().map(hop -> asJson(hop, start)).toList(),
        "lines", linesAsJson().toList());
  }

  private static Map<String, @Nullable Object> asJson(StoredHop hop, @Nullable Instant start) {
    return Json.object(
        "hopId", hop.id().isEmpty() ? null : hop.id(),
        "timestamp", timestampOf(hop.start()),
        "service", hop.service(),
        "transport", hop.transport(),
        "operation", hop.operation(),
        "outcome", hop.outcome(),
        "status", hop.status(),
        "idOrigin", hop.origin(),
        "sinceStartMs", millisBetween(start, hop.start()),
        "durationMs", millisBetween(hop.start(), hop.end()),
        "fields", hop.fields(),
        "requestBody", hop.requestBody(),
        "responseBody", hop.responseBody());
  }

  static @Nullable String timestampOf(@Nullable Instant time) {
    return time == null ? null : TIMESTAMP.format(time);
  }

  public static @Nullable Double millisBetween(@Nullable Instant start, @Nullable Instant end) {
    return start == null || end == null
        ? null
        : TimeUnit.MICROSECONDS.convert(Duration.between(start, end)) / 1000.0;
  }
}
