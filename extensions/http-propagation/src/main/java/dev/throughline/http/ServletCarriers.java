package dev.throughline.http;

import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The propagators for a servlet request and for its response. */
record ServletCarriers(
    Propagator<HttpServletRequest> requests, Propagator<HttpServletResponse> responses) {
  ServletCarriers() {
    this(
        Propagator.of(ServerHop.TRANSPORT, new Requests()),
        Propagator.of(ServerHop.TRANSPORT, new Responses()));
  }

  ServletCarriers(TraceConfig config) {
    this(
        Propagator.of(ServerHop.TRANSPORT, new Requests(), config),
        Propagator.of(ServerHop.TRANSPORT, new Responses(), config));
  }

  ServletCarriers with(Map<String, String> settings) {
    TraceConfig config = requests.config().with(settings);
    return config == requests.config() ? this : new ServletCarriers(config);
  }

  private static final class Requests implements Carrier<HttpServletRequest> {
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
      response.setHeader(name, value);
    }
  }
}
