package dev.throughline.spring.internal.http;

import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.http.internal.clients.CountedOnce;
import dev.throughline.internal.diagnostics.Traffic;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * Our headers in a request to which the caller has yet to add its own.
 *
 * <p>Spring's only hook after the caller is an interceptor, which makes it buffer the body. So an
 * initializer puts in lists that work out their values when they are read, from all the headers of
 * that moment. The caller's id then wins, and its baggage is merged.
 */
final class PendingHeaders {
  /** Has no value, and so is never sent. It is read even if the caller replaces all the others. */
  private static final String WATCH = "x-throughline-watch";

  private final Propagator<HttpHeaders> propagator;
  private final HttpHeaders headers;
  private final TraceContext context = Trace.current();
  private final CountedOnce<HttpHeaders> call;
  private @Nullable TraceContext madeUp;

  PendingHeaders(Propagator<HttpHeaders> propagator, HttpHeaders headers) {
    this.propagator = propagator;
    this.headers = headers;
    call = new CountedOnce<>(propagator, context);
  }

  /** A builder that is made from another has our initializer twice. */
  static boolean areIn(HttpHeaders headers) {
    return byName(headers).values().stream().anyMatch(Values.class::isInstance);
  }

  /** Adds the headers. With {@code watch}, an id that the caller sets in their place is checked. */
  void add(boolean watch) {
    if (context.id() != null || propagator.idOf(headers) != null) {
      count();
    }
    if (watch) {
      headers.put(WATCH, new Values(List.of()));
    }
    Map<String, List<String>> given = byName(headers);
    injected()
        .forEach(
            (name, values) -> {
              if (!given.containsKey(lower(name))) {
                headers.put(name, new Values(List.of()));
              }
            });
    settle();
  }

  /** Adds and removes no name, since the reader may be in a loop over them. */
  void settle() {
    Map<String, List<String>> settled = byName(injected());
    headers.forEach(
        (name, values) -> {
          List<String> now = settled.getOrDefault(lower(name), List.of());
          if (values instanceof Values ours) {
            ours.shown = now;
          } else if (!now.equals(values)) {
            Values ours = new Values(values);
            ours.shown = now;
            headers.put(name, ours);
          }
        });
  }

  /** Outside a request this waits for the first reading, since the caller may yet give an id. */
  private void count() {
    if (!call.isCounted()) {
      HttpHeaders copy = given();
      boolean hadId = context.id() != null || propagator.idOf(copy) != null;
      call.inject(copy);
      if (!hadId) {
        madeUp = withId(propagator.idOf(copy));
      }
    }
  }

  private HttpHeaders injected() {
    HttpHeaders copy = given();
    Traffic.runUncounted(() -> propagator.inject(contextFor(copy), copy));
    return copy;
  }

  private HttpHeaders given() {
    HttpHeaders copy = new HttpHeaders();
    headers.forEach(
        (name, values) -> {
          List<String> given = values instanceof Values ours ? ours.given : values;
          if (!given.isEmpty()) {
            copy.put(name, new ArrayList<>(given));
          }
        });
    return copy;
  }

  /** Outside a request the propagator would make up another id at each reading. */
  private TraceContext contextFor(HttpHeaders given) {
    if (context.id() != null
        || propagator.config().alsoRead().stream().anyMatch(name -> given.getFirst(name) != null)) {
      return context;
    }
    if (madeUp == null) {
      madeUp = withId(null);
    }
    return madeUp;
  }

  private TraceContext withId(@Nullable String id) {
    try (Scope none = context.open();
        Scope fresh = Trace.open(id)) {
      return Trace.current();
    }
  }

  private static Map<String, List<String>> byName(HttpHeaders headers) {
    Map<String, List<String>> byName = new HashMap<>();
    headers.forEach((name, values) -> byName.put(lower(name), values));
    return byName;
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** One header: it is written as the caller's values, and read as those that go out. */
  private final class Values extends AbstractList<String> {
    private final List<String> given;
    private List<String> shown = List.of();

    Values(List<String> given) {
      this.given = new ArrayList<>(given);
    }

    private List<String> read() {
      count();
      settle();
      return shown;
    }

    @Override
    public boolean add(String value) {
      return given.add(value);
    }

    @Override
    public void clear() {
      given.clear();
    }

    @Override
    public String get(int index) {
      return read().get(index);
    }

    @Override
    public int size() {
      return read().size();
    }

    @Override
    public Iterator<String> iterator() {
      return read().iterator();
    }
  }
}
