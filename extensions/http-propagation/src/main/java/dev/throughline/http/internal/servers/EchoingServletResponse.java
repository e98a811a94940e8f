package dev.throughline.http.internal.servers;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/**
 * A response that carries the current id exactly once: through a reset, a renaming, and a handler
 * that copies another service's headers.
 */
final class EchoingServletResponse extends HttpServletResponseWrapper {
  private final ServletExchange exchange;

  EchoingServletResponse(HttpServletResponse response, ServletExchange exchange) {
    super(response);
    this.exchange = exchange;
  }

  @Override
  public void setHeader(String name, @Nullable String value) {
    if (!exchange.echoes(name)) {
      super.setHeader(name, value);
    }
  }

  @Override
  public void addHeader(String name, @Nullable String value) {
    if (!exchange.echoes(name)) {
      super.addHeader(name, value);
    }
  }

  @Override
  public void reset() {
    super.reset();
    exchange.echoAgain();
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    exchange.echo();
    return super.getOutputStream();
  }

  @Override
  public PrintWriter getWriter() throws IOException {
    exchange.echo();
    return super.getWriter();
  }

  @Override
  public void flushBuffer() throws IOException {
    exchange.echo();
    super.flushBuffer();
  }

  @Override
  public void sendError(int status) throws IOException {
    exchange.echo();
    super.sendError(status);
  }

  @Override
  public void sendError(int status, String message) throws IOException {
    exchange.echo();
    super.sendError(status, message);
  }

  @Override
  public void sendRedirect(String location) throws IOException {
    exchange.echo();
    super.sendRedirect(location);
  }
}
