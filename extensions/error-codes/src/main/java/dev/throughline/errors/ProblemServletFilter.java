package dev.throughline.errors;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Answers an exception with its {@link Problem}, and {@code sendError(404)} with that of an unknown
 * route. Map it after Throughline's own filter. An exception passes on once a response has begun,
 * and if it is one of the container's own, which has a status for it.
 */
public final class ProblemServletFilter implements Filter {
  /** The container calls this. */
  public ProblemServletFilter() {}

  @Override
  public void doFilter(ServletRequest request, ServletResponse anyResponse, FilterChain chain)
      throws IOException, ServletException {
    if (!(anyResponse instanceof HttpServletResponse response)) {
      chain.doFilter(request, anyResponse);
      return;
    }
    try {
      chain.doFilter(request, new NotFound(response));
    } catch (IOException | ServletException | RuntimeException e) {
      if (response.isCommitted() || request.isAsyncStarted() || Replies.isContainers(e)) {
        throw e;
      }
      send(Problem.report(e), response);
    }
  }

  /** Headers that do not describe the old body stay: CORS and cookies, say. */
  private static void send(Problem problem, HttpServletResponse response) throws IOException {
    Map<String, List<String>> kept = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    response.getHeaderNames().stream()
        .filter(Replies::outlivesBody)
        .forEach(name -> kept.put(name, List.copyOf(response.getHeaders(name))));
    response.reset();
    kept.forEach(
        (name, values) -> {
          // Set, because a reset leaves some headers behind, such as Jetty's session cookie.
          values.stream().findFirst().ifPresent(first -> response.setHeader(name, first));
          values.stream().skip(1).forEach(value -> response.addHeader(name, value));
        });
    response.setStatus(problem.status());
    response.setContentType(Problem.CONTENT_TYPE);
    response.setContentLength(problem.json().length());
    response.getOutputStream().write(problem.json().getBytes(UTF_8));
  }

  private static final class NotFound extends HttpServletResponseWrapper {
    private final HttpServletResponse response;

    NotFound(HttpServletResponse response) {
      super(response);
      this.response = response;
    }

    @Override
    public void sendError(int status) throws IOException {
      if (status == SC_NOT_FOUND) {
        send(Problem.unknownRoute(), response);
      } else {
        super.sendError(status);
      }
    }

    @Override
    public void sendError(int status, String message) throws IOException {
      if (status == SC_NOT_FOUND) {
        sendError(status);
      } else {
        super.sendError(status, message);
      }
    }
  }
}
