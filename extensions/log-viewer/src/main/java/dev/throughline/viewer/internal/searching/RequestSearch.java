package dev.throughline.viewer.internal.searching;

import dev.throughline.store.LogStore;
import dev.throughline.store.StoredHop;
import dev.throughline.store.StoredLine;
import dev.throughline.store.StoredRequest;
import dev.throughline.viewer.internal.formats.Event;
import dev.throughline.viewer.internal.formats.IdKeys;
import dev.throughline.viewer.internal.formats.Sieve;
import dev.throughline.viewer.internal.reading.Progress;
import dev.throughline.viewer.internal.reading.Scan;
import dev.throughline.viewer.internal.reading.Source;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gathers one id's hops and lines. They may fill a third of the heap. */
public final class RequestSearch implements Scan.Visitor {
  /** A line with its place in time, which for one without a time is that of the one before it. */
  private record Placed(Instant place, Event line) {}

  private static final Pattern ENCLOSED =
      Pattern.compile("[\"'`\\[({<]++([^\"'`\\])}>]++)[\"'`\\])}>]++[,;]?");

  private final String id;
  private final List<Placed> lines = new ArrayList<>();
  private final List<StoredHop> hops = new ArrayList<>();
  private final Map<Source, List<Event>> bySource = new LinkedHashMap<>();
  private @Nullable Source source;
  private Instant lastTime = Instant.MAX;
  private long room = Runtime.getRuntime().maxMemory() / 3;
  private long leftOut;
  private boolean mayBeIncomplete;

  private RequestSearch(String id) {
    this.id = id;
  }

  /** An id may have been copied with the quotes or brackets around it. */
  public static RequestView run(String typed, Scan scan, Progress progress) throws IOException {
    Matcher enclosed = ENCLOSED.matcher(typed);
    if (!enclosed.matches() || !scan.canRepeat()) {
      return find(typed, scan, progress);
    }
    RequestView exact = find(typed, scan, progress);
    return exact.isOnlyMentioned() || exact.isEmpty()
        ? find(enclosed.group(1), scan, progress)
        : exact;
  }

  private static RequestView find(String id, Scan scan, Progress progress) throws IOException {
    RequestSearch search = new RequestSearch(id);
    scan.run(new Sieve(id), search, progress);
    Set<Event> copies = Copies.among(id, search.bySource);
    search.lines.removeIf(placed -> copies.contains(placed.line()));
    if (!copies.isEmpty()) {
      scan.note(
          "lines that are in more than one source are shown once (" + copies.size() + " left out)");
    }
    if (search.leftOut > 0) {
      scan.note(search.leftOut + " more lines do not fit in memory; give java a larger -Xmx");
    }
    return search.view();
  }

  @Override
  public void store(LogStore store, Source from) throws IOException {
    StoredRequest request = store.request(id);
    mayBeIncomplete |= request.mayBeIncomplete();
    hops.addAll(request.hops());
    for (StoredLine line : request.lines()) {
      event(
          new Event(
              line.time(),
              line.level(),
              line.service(),
              line.hopId(),
              line.logger(),
              line.thread(),
              line.message(),
              line.fields(),
              line.stackTrace(),
              List.of(id),
              List.of(),
              null),
          from);
    }
  }

  @Override
  public void event(Event line, Source from) {
    if (!from.equals(source)) {
      source = from;
      lastTime = Instant.MAX;
    }
    lastTime = line.time() != null ? line.time() : lastTime;
    if (!line.has(id)) {
      return;
    }
    if (room < line.weight()) {
      room = 0;
      leftOut++;
    } else {
      room -= line.weight();
      line.fields().keySet().stream()
          .filter(key -> IdKeys.KNOWN.contains(key) && id.equals(line.fields().get(key)))
          .toList()
          .forEach(key -> line.fields().remove(key));
      lines.add(new Placed(lastTime, line));
      bySource.computeIfAbsent(from, unused -> new ArrayList<>()).add(line);
    }
  }

  private RequestView view() {
    lines.sort(Comparator.comparing(Placed::place));
    Set<String> stored = hops.stream().map(StoredHop::service).collect(Collectors.toSet());
    Set<String> storedIds = hops.stream().map(StoredHop::id).collect(Collectors.toSet());
    for (Placed placed : lines) {
      StoredHop logged = AccessLines.hopOf(placed.line());
      if (logged != null
          && placed.line().belongsTo(id)
          && (!stored.contains(logged.service())
              || (!logged.id().isEmpty() && !storedIds.contains(logged.id())))) {
        hops.add(logged);
      }
    }
    IdentityHashMap<Event, String> sourceNames = new IdentityHashMap<>();
    bySource.forEach((from, all) -> all.forEach(line -> sourceNames.put(line, from.name())));
    return new RequestView(
        id,
        hops.stream().distinct().sorted(Comparator.comparing(StoredHop::start)).toList(),
        lines.stream().map(Placed::line).toList(),
        mayBeIncomplete || leftOut > 0,
        bySource.entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().size())),
        sourceNames);
  }
}
