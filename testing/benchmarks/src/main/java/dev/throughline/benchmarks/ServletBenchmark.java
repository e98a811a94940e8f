package dev.throughline.benchmarks;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One request with a caller's id through a servlet filter, without a container. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class ServletBenchmark {
  @Param({"BARE", "FLOOR", "THROUGHLINE", "BRAVE"})
  public Library library;

  private Filter filter;
  private FilterChain servlet;
  private Request request;
  private Response response;
  private @Nullable String seen;

  public ServletBenchmark() {}

  @Setup
  public void setUp() throws Exception {
    Propagation propagation = library.create();
    Propagation.Caller caller = propagation.newCaller();
    filter = propagation.servletFilter();
    servlet = (in, out) -> seen = propagation.currentId();
    request = new Request(propagation.httpHeaders(caller));
    response = new Response();
    caller.checkArrived(hop());
  }

  /** Containers recycle their request and response objects too. */
  @Benchmark
  public @Nullable String hop() throws Exception {
    request.attributes.clear();
    response.headers.clear();
    filter.doFilter(request, response, servlet);
    return seen;
  }

  @Nullable String echoed() {
    return response.headers.get("x-request-id");
  }

  /** Fails the run if a filter calls a method that the classes below lack. */
  private static <T> T unimplemented(Class<T> type) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, args) -> {
              throw new UnsupportedOperationException(method.getName());
            }));
  }

  private static final class Request extends HttpServletRequestWrapper {
    final Map<String, Object> attributes = new HashMap<>();
    private final Map<String, String> headers;

    Request(Map<String, String> headers) {
      super(unimplemented(HttpServletRequest.class));
      this.headers = new HashMap<>(headers);
    }

    @Override
    public @Nullable String getHeader(String name) {
      return headers.get(name);
    }

    @Override
    public @Nullable Object getAttribute(String name) {
      return attributes.get(name);
    }

    @Override
    public void setAttribute(String name, Object value) {
      attributes.put(name, value);
    }

    @Override
    public String getMethod() {
      return "GET";
    }

    @Override
    public String getRequestURI() {
      return "/orders/7";
    }

    @Override
    public boolean isAsyncStarted() {
      return false;
    }
  }

  private static final class Response extends HttpServletResponseWrapper {
    final Map<String, String> headers = new HashMap<>();

    Response() {
      super(unimplemented(HttpServletResponse.class));
    }

    @Override
    public void setHeader(String name, String value) {
      headers.put(name, value);
    }

    @Override
    public boolean containsHeader(String name) {
      return headers.containsKey(name);
    }

    @Override
    public boolean isCommitted() {
      return false;
    }

    @Override
    public int getStatus() {
      return SC_OK;
    }
  }
}
