package dev.throughline.logging;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;

/**
 * Copies the servlet bodies that a {@link BodyLog} names. Map it after Throughline's own filter.
 */
public final class BodyLogFilter implements Filter {
  private final BodyLog rules;

  /** Follows these rules. */
  public BodyLogFilter(BodyLog rules) {
    this.rules = requireNonNull(rules, "rules");
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (request instanceof HttpServletRequest in && response instanceof HttpServletResponse out) {
      // The decoded path, so that another spelling of it cannot slip past a rule that replaces.
      Bodies bodies =
          rules.begin(
              in.getMethod(),
              in.getContextPath() + in.getServletPath() + Objects.toString(in.getPathInfo(), ""));
      if (bodies != null) {
        chain.doFilter(
            new CopiedRequest(in, bodies.request()), new CopiedResponse(out, bodies.response()));
        return;
      }
    }
    chain.doFilter(request, response);
  }
}
