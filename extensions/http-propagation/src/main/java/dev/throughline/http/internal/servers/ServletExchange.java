package dev.throughline.http.internal.servers;

import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One servlet request, through all its dispatches, which the container runs one at a time. */
public final class ServletExchange {
  private static final String SPRING_ROUTE =
      "org.springframework.web.servlet.HandlerMapping.bestMatchingPattern";

  private final Propagator<HttpServletResponse> responses;
  private final String attribute;
  private final HttpServletResponse response;
  private final Hop hop;
  private int depth;
  private boolean async;
  private @Nullable String echoed;
  private @Nullable String published;
  private @Nullable Throwable failure;
  private @Nullable Function<? super HttpServletRequest, Map<String, String>> fields;

  public ServletExchange(
      ServletCarriers carriers,
      String attribute,
      HttpServletRequest request,
      HttpServletResponse response) {
    this.responses = carriers.responses();
    this.attribute = attribute;
    this.response = response;
    hop =
        ServerHop.receive(carriers.requests(), request, request::getMethod, request::getRequestURI);
    if (hop.isHeard()) {
      ServerHop.start(
          hop,
          request.getMethod(),
          request.getRequestURI(),
          request.getRemoteAddr(),
          request.getHeader("user-agent"));
    }
  }

  TraceContext context() {
    return hop.context();
  }

  public void dispatch(
      HttpServletRequest request,
      HttpServletResponse dispatched,
      FilterChain chain,
      @Nullable Function<? super HttpServletRequest, Map<String, String>> filtersFields)
      throws IOException, ServletException {
    boolean outermost = depth++ == 0;
    try (Scope scope = context().open()) {
      if (filtersFields != null) {
        fields = filtersFields;
      }
      putFields(request);
      publishId(request);
      if (outermost) {
        // Between dispatches the container may have reset the response.
        echoAgain();
      }
      try {
        chain.doFilter(
            outermost ? new ContextServletRequest(request, this) : request,
            outermost && responses.config().echo()
                ? new EchoingServletResponse(dispatched, this)
                : dispatched);
      } catch (Throwable e) {
        if (outermost) {
          failed(e);
        }
        throw e;
      } finally {
        if (outermost) {
          leave(request);
        }
      }
    } finally {
      depth--;
    }
  }

  void putFields(HttpServletRequest request) {
    if (fields != null) {
      hop.putFields(fields, request);
    }
  }

  /** Writes the echo if the id has changed, as it does after {@code Trace.setId}. */
  void echo() {
    if (!Objects.equals(echoed, context().id()) && !response.isCommitted()) {
      echoed = context().id();
      responses.echo(context(), response);
    }
  }

  void echoAgain() {
    echoed = null;
    echo();
  }

  boolean echoes(@Nullable String header) {
    TraceConfig config = responses.config();
    return config.header().equalsIgnoreCase(header)
        || config.alsoWrite().stream().anyMatch(name -> name.equalsIgnoreCase(header))
        || (config.hops() && config.hopHeader().equalsIgnoreCase(header));
  }

  /** The hop now lasts until the container says that the request is complete. */
  void wentAsync(AsyncContext started) {
    if (!async) {
      async = true;
      started.addListener(new Completion());
    }
  }

  private void publishId(HttpServletRequest request) {
    if (!Objects.equals(published, context().id())) {
      published = context().id();
      request.setAttribute(attribute, published);
    }
  }

  private void failed(Throwable thrown) {
    ServerHop.log(hop, thrown);
    failure = thrown;
  }

  private void leave(HttpServletRequest request) {
    if (hop.isHeard()) {
      hop.detail(
          "route",
          request.getAttribute(SPRING_ROUTE) instanceof String route
              ? route
              : request.getHttpServletMapping().getPattern());
    }
    if (request.isAsyncStarted()) {
      // The response may be another thread's by now.
      wentAsync(request.getAsyncContext());
      return;
    }
    echo();
    publishId(request);
    if (!async && hop.isHeard()) {
      end(
          failure != null && !response.isCommitted()
              ? HttpServletResponse.SC_INTERNAL_SERVER_ERROR
              : response.getStatus());
    }
  }

  private void end(int status) {
    hop.detail("length", response.getHeader("content-length"));
    ServerHop.end(hop, status, failure);
  }

  private final class Completion implements AsyncListener {
    @Override
    public void onComplete(AsyncEvent event) {
      end(response.getStatus());
    }

    @Override
    public void onError(AsyncEvent event) {
      if (failure == null) {
        failure = event.getThrowable();
      }
    }

    @Override
    public void onTimeout(AsyncEvent event) {}

    // A container drops its listeners when a request goes async once more.
    @Override
    public void onStartAsync(AsyncEvent event) {
      event.getAsyncContext().addListener(this);
    }
  }
}
