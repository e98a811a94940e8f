package dev.throughline.http;

import static java.util.Objects.requireNonNull;

import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.http.internal.clients.Outgoing;
import dev.throughline.http.internal.clients.Stamps;
import dev.throughline.http.internal.headers.HeaderListsCarrier;
import dev.throughline.http.internal.headers.Transports;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.versions.Requirement;
import feign.RequestInterceptor;
import feign.RequestTemplate;
import feign.Target;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Carries the id through Feign and AsyncFeign. A call's retries carry its id on whichever thread
 * they run. Add it after any interceptor that sets an id of its own. Thread-safe.
 */
public final class TraceFeignInterceptor implements RequestInterceptor {
  private static final Requirement LITERAL_HEADERS =
      Requirement.probe(
          "Feign", "13.4", () -> new RequestTemplate().headerLiteral("probe", List.of()));

  private final Propagator<Map<String, List<String>>> propagator;

  // A template has no place for attributes, and is compared by identity.
  private final Map<RequestTemplate, Attempt> attempts =
      Collections.synchronizedMap(new WeakHashMap<>());

  /**
   * Uses the {@linkplain TraceConfig#defaults default settings}.
   *
   * @throws IllegalStateException if Feign is older than 13.4
   */
  public TraceFeignInterceptor() {
    this(HeaderListsCarrier.propagator(Transports.HTTP, null));
  }

  /** As {@link #TraceFeignInterceptor()}, with the given settings. */
  public TraceFeignInterceptor(TraceConfig config) {
    this(HeaderListsCarrier.propagator(Transports.HTTP, requireNonNull(config, "config")));
  }

  private TraceFeignInterceptor(Propagator<Map<String, List<String>>> propagator) {
    LITERAL_HEADERS.check("TraceFeignInterceptor");
    this.propagator = propagator;
    Adapters.inUse(Transports.HTTP, "TraceFeignInterceptor");
  }

  @Override
  public void apply(RequestTemplate template) {
    Attempt earlier = attempts.get(template);
    // Feign makes a template for each call of a method. One made by hand may serve many calls.
    Outgoing outgoing =
        earlier != null && template.methodMetadata() != null
            ? earlier.outgoing()
            : new Outgoing(propagator);
    // A target may pick its next server each time that it is asked, so ask only if it matters.
    String host = propagator.config().hosts().contains("*") ? "" : hostOf(template);
    // As literals, because an id may hold braces, which Feign would read as a variable.
    BiConsumer<String, List<String>> set =
        (name, values) -> template.removeHeader(name).headerLiteral(name, values);
    Stamps old = earlier == null ? Stamps.NONE : earlier.stamps();
    Stamps stamps = old.renew(outgoing, host, template.headers(), set);
    attempts.put(template, new Attempt(outgoing, stamps));
  }

  private static @Nullable String hostOf(RequestTemplate template) {
    String url = template.path();
    Target<?> target = template.feignTarget();
    try {
      return Outgoing.hostOf(
          URI.create(url.startsWith("http") || target == null ? url : target.url()));
    } catch (IllegalArgumentException | UnsupportedOperationException noAddress) {
      // Feign reports it in its own words, as it goes on to send.
      return null;
    }
  }

  private record Attempt(Outgoing outgoing, Stamps stamps) {}
}
