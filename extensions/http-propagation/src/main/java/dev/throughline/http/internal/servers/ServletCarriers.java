package dev.throughline.http.internal.servers;

import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.http.internal.headers.Transports;
import dev.throughline.internal.wire.HeaderNames;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The propagators for a servlet request and for its response. */
public record ServletCarriers(
    Propagator<HttpServletRequest> requests, Propagator<HttpServletResponse> responses) {
  public ServletCarriers() {
    this(
        Propagator.of(Transports.HTTP, new Requests()),
        Propagator.of(Transports.HTTP, new Responses()));
  }

  public ServletCarriers(TraceConfig config) {
    this(
        Propagator.of(Transports.HTTP, new Requests(), config),
        Propagator.of(Transports.HTTP, new Responses(), config));
  }

  public ServletCarriers with(Map<String, String> settings) {
    TraceConfig config = requests.config().with(settings);
    return config == requests.config() ? this : new ServletCarriers(config);
  }

  private static final class Requests
      implements Carrier<HttpServletRequest>, HeaderNames<HttpServletRequest> {
    @Override
    public Iterable<String> namesIn(HttpServletRequest request) {
      Enumeration<String> names = request.getHeaderNames();
      return names == null ? List.of() : Collections.list(names);
    }

    @Override
    public @Nullable String get(HttpServletRequest request, String name) {
      return request.getHeader(name);
    }

    @Override
    public List<String> getAll(HttpServletRequest request, String name) {
      Enumeration<String> values = request.getHeaders(name);
      return values == null ? List.of() : Collections.list(values);
    }

    @Override
    public void set(HttpServletRequest request, String name, String value) {
      throw new UnsupportedOperationException("An inbound request is only read");
    }
  }

  private static final class Responses implements Carrier<HttpServletResponse> {
    @Override
    public @Nullable String get(HttpServletResponse response, String name) {
      return response.getHeader(name);
    }

    @Override
    public void set(HttpServletResponse response, String name, String value) {
      response.setHeader(response.containsHeader(name) ? spellingIn(response, name) : name, value);
    }

    private static String spellingIn(HttpServletResponse response, String name) {
      return response.getHeaderNames().stream()
          .filter(name::equalsIgnoreCase)
          .findFirst()
          .orElse(name);
    }
  }
}
