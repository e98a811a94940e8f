package dev.throughline.viewer.internal.page;

import static java.util.Objects.requireNonNull;

import dev.throughline.store.LogStore;
import dev.throughline.store.RequestQuery;
import dev.throughline.viewer.internal.formats.IdKeys;
import dev.throughline.viewer.internal.formats.Json;
import dev.throughline.viewer.internal.formats.TimeSettings;
import dev.throughline.viewer.internal.reading.Progress;
import dev.throughline.viewer.internal.reading.Scan;
import dev.throughline.viewer.internal.reading.Source;
import dev.throughline.viewer.internal.reading.Sources;
import dev.throughline.viewer.internal.reading.Spools;
import dev.throughline.viewer.internal.searching.ListFilter;
import dev.throughline.viewer.internal.searching.RequestListing;
import dev.throughline.viewer.internal.searching.RequestSearch;
import dev.throughline.viewer.internal.searching.RequestView;
import dev.throughline.viewer.internal.searching.Tally;
import java.io.IOException;
import java.io.InputStream;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Answers the page's questions, one at a time, each from the sources as they are then. */
public final class Api {
  private static final int MAX_NOTES = 100;
  private static final int LIST_LIMIT = 200;

  /** One request beyond a page is asked for, to know whether there are more. */
  private static final int LAST_PAGE = (RequestQuery.MAX_LIMIT - 1) / LIST_LIMIT;

  private final List<String> paths;
  private final List<String> keys;
  private final TimeSettings timeSettings;
  private final Spools spools;

  /** Fails for a path that is missing or a store that is refused, before anything is served. */
  public Api(List<String> paths, List<String> keys, TimeSettings timeSettings, Spools spools)
      throws IOException {
    this.paths = paths;
    this.keys = keys;
    this.timeSettings = timeSettings;
    this.spools = spools;
    Sources.find(paths, note -> {});
    for (Source source : scan(new ArrayList<>()).sources()) {
      if (source.isStore() && source.named()) {
        LogStore.open(requireNonNull(source.file())).close();
      }
    }
  }

  synchronized Map<String, @Nullable Object> request(String id) throws IOException {
    if (id.isBlank()) {
      throw new IllegalArgumentException("The id is empty");
    }
    List<String> notes = new ArrayList<>();
    Scan scan = scan(notes);
    RequestView request = RequestSearch.run(id.strip(), scan, Progress.silent());
    Map<String, @Nullable Object> answer = request.asJson();
    answer.put(
        "sources", sourcesOf(scan, source -> request.linesBySource().getOrDefault(source, 0)));
    answer.put("notes", notes);
    return answer;
  }

  /** Times are typed in the zone that the page shows them in, which is the browser's. */
  synchronized Map<String, @Nullable Object> requests(
      ListFilter.Typed typed, @Nullable String typedIn, String pageNumber) throws IOException {
    int page = pageNumber.matches("[0-9]{1,9}") ? Integer.parseInt(pageNumber) : 0;
    if (page < 1 || page > LAST_PAGE) {
      throw new IllegalArgumentException("The page must be from 1 to " + LAST_PAGE);
    }
    ListFilter filter =
        new ListFilter(
            typed,
            typedIn != null && ZoneId.getAvailableZoneIds().contains(typedIn)
                ? ZoneId.of(typedIn)
                : timeSettings.zoneOrDefault(),
            page * LIST_LIMIT + 1);
    List<String> notes = new ArrayList<>();
    Scan scan = scan(notes);
    List<Tally> found = RequestListing.run(filter, scan, Progress.silent());
    return Json.object(
        "requests",
        found.stream().skip((page - 1L) * LIST_LIMIT).limit(LIST_LIMIT).map(Tally::asJson).toList(),
        "limit",
        LIST_LIMIT,
        "page",
        page,
        "lastPage",
        LAST_PAGE,
        "more",
        found.size() > page * LIST_LIMIT,
        "sources",
        sourcesOf(scan, source -> null),
        "notes",
        notes);
  }

  private static List<Map<String, @Nullable Object>> sourcesOf(
      Scan scan, Function<Source, @Nullable Integer> lines) {
    return scan.sources().stream()
        .map(
            source ->
                Json.object(
                    "name", source.name(), "store", source.isStore(), "lines", lines.apply(source)))
        .toList();
  }

  private Scan scan(List<String> notes) throws IOException {
    Consumer<String> noting =
        note -> {
          if (notes.size() <= MAX_NOTES) {
            notes.add(notes.size() < MAX_NOTES ? note : "and more");
          }
        };
    List<Source> sources = new ArrayList<>();
    for (Source source : Sources.findAgain(paths, noting)) {
      sources.add(spools.repeatable(source));
    }
    spools.problems().forEach(noting);
    return new Scan(sources, new IdKeys(keys), timeSettings, InputStream.nullInputStream(), noting);
  }
}
