package dev.throughline.spring.internal.http;

import dev.throughline.Trace;
import dev.throughline.grpc.internal.handover.Handover;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.springframework.util.StringUtils;

/** Hands a request's context to gRPC's servlet, which runs the call on a thread of its own. */
public final class GrpcServletFilter implements Filter {
  public GrpcServletFilter() {}

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (request instanceof HttpServletRequest http
        && StringUtils.startsWithIgnoreCase(http.getContentType(), "application/grpc")
        && Trace.currentId() != null) {
      chain.doFilter(new WithTicket(http), response);
    } else {
      chain.doFilter(request, response);
    }
  }

  /** The container holds it, and so the ticket, until the call is over. */
  private static final class WithTicket extends HttpServletRequestWrapper {
    private final String ticket = Handover.offer(Trace.current());

    WithTicket(HttpServletRequest request) {
      super(request);
    }

    @Override
    public Enumeration<String> getHeaderNames() {
      Set<String> names = new LinkedHashSet<>(Collections.list(super.getHeaderNames()));
      names.add(Handover.HEADER);
      return Collections.enumeration(names);
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
      return Handover.HEADER.equals(name)
          ? Collections.enumeration(List.of(ticket))
          : super.getHeaders(name);
    }
  }
}
