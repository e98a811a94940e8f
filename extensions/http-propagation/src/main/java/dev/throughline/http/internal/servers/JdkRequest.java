package dev.throughline.http.internal.servers;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsExchange;
import dev.throughline.Hop;
import dev.throughline.Propagator;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One request of the JDK's server, which may be answered after its handler has returned. */
public final class JdkRequest {
  private final Propagator<Map<String, List<String>>> propagator;
  private final String attribute;
  private final HttpExchange original;
  private final Hop hop;
  private volatile boolean wrapped;
  private volatile boolean returned;

  public JdkRequest(
      Propagator<Map<String, List<String>>> propagator, String attribute, HttpExchange exchange) {
    this.propagator = propagator;
    this.attribute = attribute;
    this.original = exchange;
    Supplier<String> path = () -> Objects.toString(exchange.getRequestURI().getRawPath(), "");
    hop =
        ServerHop.receive(
            propagator, exchange.getRequestHeaders(), exchange::getRequestMethod, path);
    if (hop.isHeard()) {
      hop.detail("route", exchange.getHttpContext().getPath());
      ServerHop.start(
          hop,
          exchange.getRequestMethod(),
          path.get(),
          exchange.getRemoteAddress().getAddress().getHostAddress(),
          exchange.getRequestHeaders().getFirst("user-agent"));
    }
    propagator.echo(hop.context(), exchange.getResponseHeaders());
  }

  public Hop hop() {
    return hop;
  }

  @SuppressWarnings("ReferenceEquality")
  public boolean isOf(HttpExchange exchange) {
    return exchange.getResponseHeaders() == original.getResponseHeaders();
  }

  public HttpExchange wrap(HttpExchange exchange) {
    if (exchange instanceof PlainExchange || exchange instanceof SecureExchange) {
      return exchange;
    }
    wrapped = true;
    return exchange instanceof HttpsExchange secure
        ? new SecureExchange(secure, this)
        : new PlainExchange(exchange, this);
  }

  /**
   * The JDK keeps one map of attributes for all of a context's requests, so the id is not put
   * there.
   */
  @Nullable Object attribute(HttpExchange exchange, String name) {
    return name.equals(attribute) ? hop.context().id() : exchange.getAttribute(name);
  }

  void sendResponseHeaders(HttpExchange exchange, int status, long length) throws IOException {
    propagator.echo(hop.context(), exchange.getResponseHeaders());
    if (length > 0 && hop.isHeard()) {
      hop.detail("length", Long.toString(length));
    }
    try {
      exchange.sendResponseHeaders(status, length);
    } finally {
      if (returned) {
        ServerHop.end(hop, status, null);
      }
    }
  }

  public void handlerReturned() {
    returned = true;
    if (original.getResponseCode() > 0 || !wrapped) {
      ServerHop.end(hop, original.getResponseCode(), null);
    }
  }

  public void handlerThrew(Throwable failure) {
    ServerHop.log(hop, failure);
    ServerHop.end(hop, original.getResponseCode(), failure);
  }
}
