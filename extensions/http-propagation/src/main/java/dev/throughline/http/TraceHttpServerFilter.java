package dev.throughline.http;

import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.Filter;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpPrincipal;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceKey;
import dev.throughline.http.internal.headers.HeaderListsCarrier;
import dev.throughline.http.internal.headers.Transports;
import dev.throughline.http.internal.servers.JdkRequest;
import dev.throughline.http.internal.servers.ServerHop;
import dev.throughline.internal.diagnostics.Adapters;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Gives every request of the JDK's {@code HttpServer} its caller's id, or a new one, and echoes it
 * in the response. Add it first to each context's filters. Immutable and thread-safe.
 */
public final class TraceHttpServerFilter extends Filter {
  private static final TraceKey<JdkRequest> REQUEST = TraceKey.named("HTTP request");

  private final Propagator<Map<String, List<String>>> propagator;
  private final String attribute;
  private final Function<? super HttpExchange, Map<String, String>> fields;

  /** Uses the {@linkplain TraceConfig#defaults default settings}. */
  public TraceHttpServerFilter() {
    this(
        HeaderListsCarrier.propagator(Transports.HTTP, null),
        ServerHop.DEFAULT_ATTRIBUTE,
        exchange -> Map.of());
  }

  /** Uses the given settings. */
  public TraceHttpServerFilter(TraceConfig config) {
    this(
        HeaderListsCarrier.propagator(Transports.HTTP, requireNonNull(config, "config")),
        ServerHop.DEFAULT_ATTRIBUTE,
        exchange -> Map.of());
  }

  private TraceHttpServerFilter(
      Propagator<Map<String, List<String>>> propagator,
      String attribute,
      Function<? super HttpExchange, Map<String, String>> fields) {
    this.propagator = propagator;
    this.attribute = attribute;
    this.fields = fields;
    Adapters.inUse(Transports.HTTP, "TraceHttpServerFilter");
  }

  /** Returns a filter that shows the id in this attribute, and not in {@code requestId}. */
  public TraceHttpServerFilter withAttribute(String name) {
    return new TraceHttpServerFilter(propagator, ServerHop.checkedAttribute(name), fields);
  }

  /**
   * Returns a filter that puts the fields that {@code fields} finds in a request. It is asked in
   * the filter, and again in {@link #afterAuthentication}. If it throws, the request goes on.
   */
  public TraceHttpServerFilter withFields(
      Function<? super HttpExchange, Map<String, String>> fields) {
    return new TraceHttpServerFilter(propagator, attribute, requireNonNull(fields, "fields"));
  }

  /** For {@link #withFields}: the authenticated principal's user name, as {@code userId}. */
  public static Map<String, String> userId(HttpExchange exchange) {
    HttpPrincipal principal = exchange.getPrincipal();
    return ServerHop.userField(principal == null ? null : principal.getUsername());
  }

  /**
   * Wraps the handler of a context that has an {@code Authenticator}, which the JDK runs after all
   * filters. The handler then has the user's fields and the id's attribute.
   */
  public HttpHandler afterAuthentication(HttpHandler handler) {
    requireNonNull(handler, "handler");
    return exchange -> {
      JdkRequest request = Trace.get(REQUEST);
      if (request == null) {
        doFilter(exchange, new Chain(List.of(), afterAuthentication(handler)));
      } else {
        request.hop().putFields(fields, exchange);
        try (Scope scope = Trace.current().open()) {
          handler.handle(request.wrap(exchange));
        }
      }
    };
  }

  @Override
  public void doFilter(HttpExchange exchange, Chain chain) throws IOException {
    JdkRequest outer = Trace.get(REQUEST);
    if (outer != null && outer.isOf(exchange)) {
      outer.hop().putFields(fields, exchange);
      try (Scope scope = Trace.current().open()) {
        chain.doFilter(exchange);
      }
      return;
    }
    JdkRequest request = new JdkRequest(propagator, attribute, exchange);
    try (Scope scope = request.hop().context().open()) {
      Trace.put(REQUEST, request);
      request.hop().putFields(fields, exchange);
      try {
        // The JDK's authentication accepts no exchange but its own.
        chain.doFilter(
            exchange.getHttpContext().getAuthenticator() == null
                ? request.wrap(exchange)
                : exchange);
        request.handlerReturned();
      } catch (Throwable e) {
        request.handlerThrew(e);
        throw e;
      }
    }
  }

  @Override
  public String description() {
    return "Gives each request an id";
  }
}
