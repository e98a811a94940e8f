package dev.throughline.http;

import static java.util.Objects.requireNonNull;

import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.http.internal.clients.Outgoing;
import dev.throughline.http.internal.clients.Stamps;
import dev.throughline.http.internal.headers.HeaderListsCarrier;
import dev.throughline.http.internal.headers.Transports;
import dev.throughline.internal.diagnostics.Adapters;
import jakarta.ws.rs.client.ClientRequestContext;
import jakarta.ws.rs.client.ClientRequestFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Carries the id through a JAX-RS client. Thread-safe.
 *
 * <p>For {@code async()}, {@code rx()} and {@code submit()}, filters run on the client's pool. Give
 * the client {@code executorService(Trace.wrap(pool))}, or such calls go out with a new id.
 */
public final class TraceJaxRsFilter implements ClientRequestFilter {
  private static final String STAMP = "dev.throughline.http.Stamp";

  private final Propagator<Map<String, List<String>>> propagator;

  /** Uses the {@linkplain TraceConfig#defaults default settings}. */
  public TraceJaxRsFilter() {
    propagator = HeaderListsCarrier.propagator(Transports.HTTP, null);
    Adapters.inUse(Transports.HTTP, "TraceJaxRsFilter");
  }

  /** Uses the given settings. */
  public TraceJaxRsFilter(TraceConfig config) {
    propagator = HeaderListsCarrier.propagator(Transports.HTTP, requireNonNull(config, "config"));
    Adapters.inUse(Transports.HTTP, "TraceJaxRsFilter");
  }

  @Override
  public void filter(ClientRequestContext request) {
    // RESTEasy keeps what filters did to an Invocation for its next use.
    Stamps old = request.getProperty(STAMP) instanceof Stamps earlier ? earlier : Stamps.NONE;
    String host = Outgoing.hostOf(request.getUri());
    BiConsumer<String, List<String>> set = (name, values) -> set(request, name, values);
    request.setProperty(
        STAMP, old.renew(new Outgoing(propagator), host, request.getStringHeaders(), set));
  }

  /** In a new list, because the old one may be shared with the builder. */
  private static void set(ClientRequestContext request, String name, List<String> values) {
    request.getHeaders().remove(name);
    if (!values.isEmpty()) {
      request.getHeaders().put(name, new ArrayList<>(values));
    }
  }
}
