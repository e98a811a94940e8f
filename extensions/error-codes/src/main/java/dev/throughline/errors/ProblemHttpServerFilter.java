package dev.throughline.errors;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Filter;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;

/**
 * Answers an exception in the JDK's server with its {@link Problem}. Add it after Throughline's own
 * filter.
 */
public final class ProblemHttpServerFilter extends Filter {
  /** Makes the filter, which can serve many contexts. */
  public ProblemHttpServerFilter() {}

  /** Returns the handler for {@code /}, which gets every path that no other context serves. */
  public static HttpHandler unknownRoute() {
    return exchange -> send(Problem.unknownRoute(), exchange);
  }

  @Override
  public void doFilter(HttpExchange exchange, Chain chain) throws IOException {
    try {
      chain.doFilter(exchange);
    } catch (IOException | RuntimeException e) {
      if (exchange.getResponseCode() > 0) {
        throw e;
      }
      send(Problem.report(e), exchange);
    }
  }

  @Override
  public String description() {
    return "Answers failures with problem details";
  }

  private static void send(Problem problem, HttpExchange exchange) throws IOException {
    try (exchange) {
      boolean head = exchange.getRequestMethod().equals("HEAD");
      exchange.getResponseHeaders().keySet().removeIf(name -> !Replies.outlivesBody(name));
      exchange.getResponseHeaders().set("content-type", Problem.CONTENT_TYPE);
      exchange.sendResponseHeaders(problem.status(), head ? -1 : problem.json().length());
      if (!head) {
        exchange.getResponseBody().write(problem.json().getBytes(UTF_8));
      }
    }
  }
}
