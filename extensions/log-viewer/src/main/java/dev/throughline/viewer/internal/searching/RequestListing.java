package dev.throughline.viewer.internal.searching;

import static java.util.Objects.requireNonNull;

import dev.throughline.store.LogStore;
import dev.throughline.store.RequestQuery;
import dev.throughline.store.RequestSummary;
import dev.throughline.store.StoredRequest;
import dev.throughline.viewer.internal.formats.Event;
import dev.throughline.viewer.internal.formats.Sieve;
import dev.throughline.viewer.internal.reading.Progress;
import dev.throughline.viewer.internal.reading.Scan;
import dev.throughline.viewer.internal.reading.Source;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Finds the newest requests that match a filter, each put together from all sources. */
public final class RequestListing implements Scan.Visitor {
  private static final int MAX_OPEN = 50_000;
  private static final int MAX_ID_LENGTH = 256;
  private static final Comparator<Tally> NEWEST_FIRST =
      Comparator.comparing(Tally::place).reversed().thenComparing(tally -> tally.id);

  private final ListFilter filter;
  private final boolean severalSources;

  /** The requests that may get more lines, the one that has been quiet longest first. */
  private final Map<String, Tally> open = new LinkedHashMap<>(16, 0.75f, true);

  private final TreeSet<Tally> newest = new TreeSet<>(NEWEST_FIRST);
  private final Map<String, Tally> newestById = new HashMap<>();

  /** Of the store being read, whose queries return many of the same requests. */
  private final Set<Tally> askedForOrigins = new HashSet<>();

  private final Unconfirmed unconfirmed = new Unconfirmed();
  private boolean overflowed;

  private RequestListing(ListFilter filter, boolean severalSources) {
    this.filter = filter;
    this.severalSources = severalSources;
  }

  public static List<Tally> run(ListFilter filter, Scan scan, Progress progress)
      throws IOException {
    RequestListing listing = new RequestListing(filter, scan.sources().size() > 1);
    scan.run(Sieve.NONE, listing, progress);
    listing.open.values().forEach(listing::judge);
    if (listing.overflowed && listing.severalSources) {
      scan.note(
          "there are more than "
              + MAX_OPEN
              + " requests, so one that is in several sources may be"
              + " listed by a part of its lines");
    }
    return List.copyOf(listing.newest);
  }

  @Override
  public void store(LogStore store, Source source) throws IOException {
    askedForOrigins.clear();
    add(store, filter.query, (1L << filter.marks.size()) - 1);
    if (!severalSources) {
      return;
    }
    // Each condition may be met in another source, and the start and the end may be there too.
    for (RequestQuery candidates : filter.candidates()) {
      add(store, candidates, 0);
      if (filter.failed) {
        add(store, candidates.failed(), 0);
      }
      for (int i = 0; i < filter.marks.size(); i++) {
        add(store, filter.marks.get(i).inStore().apply(candidates), 1L << i);
      }
    }
  }

  private void add(LogStore store, RequestQuery query, long hasMarks) throws IOException {
    for (RequestSummary request : store.requests(query)) {
      Tally tally = tallyOf(request.id());
      tally.add(request, hasMarks);
      if (askedForOrigins.add(tally)) {
        store.origins(request.id()).forEach(tally::add);
        if (request.failed()) {
          StoredRequest whole = store.request(request.id());
          whole.hops().forEach(tally.blame::add);
          whole.lines().stream()
              .filter(line -> "ERROR".equals(line.level()))
              .forEach(line -> tally.blame.addError(line.service(), line.time()));
        }
      }
    }
  }

  @Override
  public void event(Event line, Source source) {
    long hasMarks = 0;
    for (int i = 0; i < filter.marks.size(); i++) {
      hasMarks |= filter.marks.get(i).onLine().test(line) ? 1L << i : 0;
    }
    for (String id : line.ids()) {
      if (isWanted(id)) {
        tallyOf(id).add(line, hasMarks);
      }
    }
    for (String word : line.possibleIds()) {
      if (isWanted(word)) {
        boolean known = open.containsKey(word) || newestById.containsKey(word);
        (known ? tallyOf(word) : unconfirmed.tallyOf(word)).add(line, hasMarks);
      }
    }
  }

  private boolean isWanted(String id) {
    return id.length() <= MAX_ID_LENGTH && id.startsWith(filter.idStart);
  }

  private Tally tallyOf(String id) {
    Tally tally = open.get(id);
    if (tally != null) {
      return tally;
    }
    tally = newestById.remove(id);
    if (tally == null) {
      tally = unconfirmed.take(id);
    } else {
      newest.remove(tally);
    }
    open.put(id, tally);
    if (open.size() > MAX_OPEN) {
      overflowed = true;
      Iterator<Tally> quietest = open.values().iterator();
      Tally closed = quietest.next();
      askedForOrigins.remove(closed);
      judge(closed);
      quietest.remove();
    }
    return tally;
  }

  private void judge(Tally tally) {
    if (tally.matches(filter)) {
      newest.add(tally);
      newestById.put(tally.id, tally);
      if (newest.size() > filter.limit) {
        newestById.remove(requireNonNull(newest.pollLast()).id);
      }
    }
  }
}
