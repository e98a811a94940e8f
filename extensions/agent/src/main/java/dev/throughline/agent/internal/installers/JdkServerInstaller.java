package dev.throughline.agent.internal.installers;

import com.sun.net.httpserver.Filter;
import com.sun.net.httpserver.HttpContext;
import com.sun.net.httpserver.HttpExchange;
import dev.throughline.http.TraceHttpServerFilter;
import java.io.IOException;

/** For {@code com.sun.net.httpserver}. */
final class JdkServerInstaller {
  private JdkServerInstaller() {}

  static void context(HttpContext context) {
    context.getFilters().add(0, new UnlessAdded());
  }

  /** The application adds its filters after the context is made, and may add ours. */
  private static final class UnlessAdded extends Filter {
    private final Filter ours = new TraceHttpServerFilter();

    @Override
    public void doFilter(HttpExchange exchange, Chain chain) throws IOException {
      if (exchange.getHttpContext().getFilters().stream()
          .anyMatch(TraceHttpServerFilter.class::isInstance)) {
        chain.doFilter(exchange);
      } else {
        ours.doFilter(exchange, chain);
      }
    }

    @Override
    public String description() {
      return ours.description();
    }
  }
}
