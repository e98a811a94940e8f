package dev.throughline.http.internal.servers;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A request whose async work keeps its context, and whose login brings its fields up to date. */
final class ContextServletRequest extends HttpServletRequestWrapper {
  private final ServletExchange exchange;
  private @Nullable ContextAsync async;

  ContextServletRequest(HttpServletRequest request, ServletExchange exchange) {
    super(request);
    this.exchange = exchange;
  }

  @Override
  public AsyncContext startAsync() {
    return started(super.startAsync());
  }

  @Override
  public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
    return started(super.startAsync(request, response));
  }

  @Override
  public @Nullable AsyncContext getAsyncContext() {
    AsyncContext context = super.getAsyncContext();
    return context == null ? null : wrapped(context);
  }

  @Override
  public void login(String user, String password) throws ServletException {
    super.login(user, password);
    exchange.putFields(this);
  }

  @Override
  public boolean authenticate(HttpServletResponse response) throws IOException, ServletException {
    boolean authenticated = super.authenticate(response);
    exchange.putFields(this);
    return authenticated;
  }

  private AsyncContext started(AsyncContext context) {
    exchange.echo();
    exchange.wentAsync(context);
    return wrapped(context);
  }

  private AsyncContext wrapped(AsyncContext context) {
    ContextAsync known = async;
    if (known == null || known.async() != context) {
      known = new ContextAsync(context, exchange.context());
      async = known;
    }
    return known;
  }
}
