package dev.throughline.http;

import static java.util.Objects.requireNonNull;

import dev.throughline.TraceConfig;
import dev.throughline.http.internal.headers.Transports;
import dev.throughline.http.internal.servers.ServerHop;
import dev.throughline.http.internal.servers.ServletCarriers;
import dev.throughline.http.internal.servers.ServletExchange;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.jmx.Publication;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gives every request of a Jakarta servlet container its caller's id, or a new one, and echoes it
 * in the response. Immutable once it is in service, and thread-safe.
 *
 * <p>{@link #register} sets it up. To map it yourself, put it first, for every dispatcher type and
 * with async support; {@code throughline.*} init parameters configure it. Passing through it again
 * is harmless.
 */
public final class TraceServletFilter implements Filter {
  private static final String STATE = TraceServletFilter.class.getName();

  private final String attribute;
  private final @Nullable Function<? super HttpServletRequest, Map<String, String>> fields;
  private ServletCarriers carriers;
  private @Nullable ClassLoader application;

  /** Uses the {@linkplain TraceConfig#defaults default settings}. */
  public TraceServletFilter() {
    this(new ServletCarriers(), ServerHop.DEFAULT_ATTRIBUTE, null);
  }

  /** Uses the given settings. */
  public TraceServletFilter(TraceConfig config) {
    this(new ServletCarriers(config), ServerHop.DEFAULT_ATTRIBUTE, null);
  }

  private TraceServletFilter(
      ServletCarriers carriers,
      String attribute,
      @Nullable Function<? super HttpServletRequest, Map<String, String>> fields) {
    this.carriers = carriers;
    this.attribute = attribute;
    this.fields = fields;
    Adapters.inUse(Transports.HTTP, "TraceServletFilter");
  }

  /** Returns a filter that puts the id in this request attribute, and not in {@code requestId}. */
  public TraceServletFilter withAttribute(String name) {
    return new TraceServletFilter(carriers, ServerHop.checkedAttribute(name), fields);
  }

  /**
   * Returns a filter that puts the fields that {@code fields} finds in a request. It is asked each
   * time the request passes the filter, and after a login. If it throws, the request goes on.
   */
  public TraceServletFilter withFields(
      Function<? super HttpServletRequest, Map<String, String>> fields) {
    return new TraceServletFilter(carriers, attribute, requireNonNull(fields, "fields"));
  }

  /** For {@link #withFields}: the authenticated principal's name, as {@code userId}. */
  public static Map<String, String> userId(HttpServletRequest request) {
    Principal principal = request.getUserPrincipal();
    return ServerHop.userField(principal == null ? null : principal.getName());
  }

  /**
   * Maps this filter to every request of a context that is starting: before the declared filters,
   * and, if it has {@linkplain #withFields fields}, again after all that are there so far, where it
   * sees what they have authenticated.
   */
  public void register(ServletContext context) {
    map(context, "throughline", false);
    if (fields != null) {
      map(context, "throughline-fields", true);
    }
  }

  private void map(ServletContext context, String name, boolean last) {
    FilterRegistration.Dynamic registration = context.addFilter(name, this);
    if (registration == null) {
      throw new IllegalStateException("This context already has a filter named " + name);
    }
    registration.setAsyncSupported(true);
    registration.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), last, "/*");
  }

  @Override
  public void init(FilterConfig config) {
    Map<String, String> parameters = new HashMap<>();
    for (String name : Collections.list(config.getInitParameterNames())) {
      parameters.put(name, config.getInitParameter(name));
    }
    carriers = carriers.with(parameters);
    application = loaderOf(config.getServletContext());
    Publication.applicationStarts();
  }

  private static @Nullable ClassLoader loaderOf(@Nullable ServletContext context) {
    try {
      return context == null ? null : context.getClassLoader();
    } catch (UnsupportedOperationException | SecurityException withheld) {
      return null;
    }
  }

  /** Removes Throughline's MBean, if the library is deployed inside this web application. */
  @Override
  public void destroy() {
    Publication.applicationStops(application);
  }

  @Override
  public void doFilter(ServletRequest anyRequest, ServletResponse anyResponse, FilterChain chain)
      throws IOException, ServletException {
    if (!(anyRequest instanceof HttpServletRequest request
        && anyResponse instanceof HttpServletResponse response)) {
      chain.doFilter(anyRequest, anyResponse);
      return;
    }
    ServletExchange exchange;
    if (request.getAttribute(STATE) instanceof ServletExchange known) {
      exchange = known;
    } else {
      exchange = new ServletExchange(carriers, attribute, request, response);
      request.setAttribute(STATE, exchange);
    }
    exchange.dispatch(request, response, chain, fields);
  }
}
