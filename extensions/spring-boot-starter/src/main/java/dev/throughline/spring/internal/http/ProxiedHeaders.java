package dev.throughline.spring.internal.http;

import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import dev.throughline.http.internal.headers.Transports;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.wire.Baggage;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** The headers that a gateway sends on, which begin as a copy of those that came in. */
public final class ProxiedHeaders {
  private final Propagator<HttpHeaders> propagator = HttpHeadersCarrier.propagator();

  public ProxiedHeaders() {
    Adapters.inUse(Transports.HTTP, "Spring Cloud Gateway");
  }

  /** Returns the first value of each header that we write the id in, for {@link #toSend}. */
  public Map<String, String> idsIn(Function<String, @Nullable String> request) {
    Map<String, String> ids = new HashMap<>();
    for (String name : idHeaders()) {
      String value = request.apply(name);
      if (value != null) {
        ids.put(name, value);
      }
    }
    return ids;
  }

  private List<String> idHeaders() {
    TraceConfig config = propagator.config();
    return Stream.concat(Stream.of(config.header()), config.alsoWrite().stream()).toList();
  }

  /**
   * Returns the headers to send. An id that a route has set wins, as any caller's does; one that
   * was merely copied gives way to the request's own.
   *
   * @param cameIn what {@link #idsIn} found, before any filter changed it
   */
  public HttpHeaders toSend(
      HttpHeaders given, Map<String, String> cameIn, TraceContext context, @Nullable URI target) {
    Predicate<String> copiedId =
        name -> {
          String original = cameIn.get(name.toLowerCase(Locale.ROOT));
          return context.id() != null && original != null && original.equals(given.getFirst(name));
        };
    if (target != null && HttpHeadersCarrier.sendsTo(propagator, target)) {
      HttpHeaders sent = without(given, copiedId);
      propagator.inject(context, sent);
      return sent;
    }
    return propagator.config().trustInbound() ? given : withoutFields(without(given, copiedId));
  }

  private HttpHeaders withoutFields(HttpHeaders headers) {
    TraceConfig config = propagator.config();
    List<String> members = headers.getValuesAsList(Baggage.HEADER);
    List<String> others = new ArrayList<>(members);
    others.removeIf(
        member ->
            config.fields().containsKey(Baggage.nameOf(member))
                || idHeaders().stream().anyMatch(Baggage.nameOf(member)::equalsIgnoreCase));
    HttpHeaders sent =
        without(
            headers,
            name ->
                name.equalsIgnoreCase(Baggage.HEADER)
                    || config.fields().values().stream().anyMatch(name::equalsIgnoreCase));
    if (!others.isEmpty()) {
      sent.set(Baggage.HEADER, String.join(",", others));
    }
    return sent;
  }

  /** A copy, since Spring 6 and 7 have no method in common that removes a header. */
  private static HttpHeaders without(HttpHeaders headers, Predicate<String> unwanted) {
    HttpHeaders copy = new HttpHeaders();
    headers.forEach(
        (name, values) -> {
          if (!unwanted.test(name)) {
            copy.put(name, new ArrayList<>(values));
          }
        });
    return copy;
  }
}
