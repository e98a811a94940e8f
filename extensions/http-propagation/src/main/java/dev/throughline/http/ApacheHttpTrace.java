package dev.throughline.http;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import dev.throughline.http.internal.clients.Outgoing;
import dev.throughline.http.internal.headers.HeaderListsCarrier;
import dev.throughline.http.internal.headers.Transports;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.versions.Requirement;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.hc.client5.http.async.AsyncExecCallback;
import org.apache.hc.client5.http.async.AsyncExecChain;
import org.apache.hc.client5.http.impl.async.HttpAsyncClientBuilder;
import org.apache.hc.client5.http.impl.classic.HttpClientBuilder;
import org.apache.hc.core5.http.EntityDetails;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.HttpResponse;
import org.apache.hc.core5.http.message.BasicHeader;
import org.apache.hc.core5.http.nio.AsyncDataConsumer;
import org.apache.hc.core5.http.nio.CapacityChannel;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.jspecify.annotations.Nullable;

/** Carries the id through Apache HttpClient 5. */
public final class ApacheHttpTrace {
  private static final String NAME = "dev.throughline.http.Outgoing";

  // The scheduler came together with the count of attempts, which is a field and so has no probe.
  private static final Requirement COUNTED_ATTEMPTS =
      Requirement.probe("Apache HttpClient", "5.1", () -> AsyncExecChain.Scheduler.class);

  private ApacheHttpTrace() {}

  /** Makes every request of the client that {@code builder} builds carry the id. */
  @CanIgnoreReturnValue
  public static HttpClientBuilder install(HttpClientBuilder builder) {
    return install(builder, HeaderListsCarrier.propagator(Transports.HTTP, null));
  }

  /** As {@link #install(HttpClientBuilder)}, with the given settings. */
  @CanIgnoreReturnValue
  public static HttpClientBuilder install(HttpClientBuilder builder, TraceConfig config) {
    return install(
        builder, HeaderListsCarrier.propagator(Transports.HTTP, requireNonNull(config, "config")));
  }

  private static HttpClientBuilder install(
      HttpClientBuilder builder, Propagator<Map<String, List<String>>> propagator) {
    Adapters.inUse(Transports.HTTP, "ApacheHttpTrace.install");
    return builder
        .addExecInterceptorFirst(
            NAME,
            (request, scope, chain) -> {
              scope.clientContext.setAttribute(NAME, new Outgoing(propagator));
              return chain.proceed(request, scope);
            })
        .addRequestInterceptorLast(ApacheHttpTrace::stamp);
  }

  /**
   * As for the classic client; response consumers and callbacks run in the caller's context.
   *
   * @throws IllegalStateException if HttpClient is older than 5.1
   */
  @CanIgnoreReturnValue
  public static HttpAsyncClientBuilder install(HttpAsyncClientBuilder builder) {
    return install(builder, HeaderListsCarrier.propagator(Transports.HTTP, null));
  }

  /** As {@link #install(HttpAsyncClientBuilder)}, with the given settings. */
  @CanIgnoreReturnValue
  public static HttpAsyncClientBuilder install(HttpAsyncClientBuilder builder, TraceConfig config) {
    return install(
        builder, HeaderListsCarrier.propagator(Transports.HTTP, requireNonNull(config, "config")));
  }

  private static HttpAsyncClientBuilder install(
      HttpAsyncClientBuilder builder, Propagator<Map<String, List<String>>> propagator) {
    Adapters.inUse(Transports.HTTP, "ApacheHttpTrace.install");
    COUNTED_ATTEMPTS.check("ApacheHttpTrace for the async client");
    return builder
        .addExecInterceptorFirst(
            NAME,
            (request, entity, scope, chain, callback) -> {
              // Some versions start a retry here again, on a thread of their own.
              Outgoing outgoing =
                  scope.execCount.get() > 1
                          && scope.clientContext.getAttribute(NAME) instanceof Outgoing first
                      ? first
                      : new Outgoing(propagator);
              scope.clientContext.setAttribute(NAME, outgoing);
              chain.proceed(
                  request, entity, scope, new ContextCallback(callback, outgoing.context()));
            })
        .addRequestInterceptorLast(ApacheHttpTrace::stampAsync);
  }

  /** An Error would end the client's I/O thread, and the caller would never hear of it. */
  private static void stampAsync(
      HttpRequest request, @Nullable EntityDetails entity, HttpContext context)
      throws HttpException {
    try {
      stamp(request, entity, context);
    } catch (AssertionError missingId) {
      throw new HttpException(String.valueOf(missingId.getMessage()), missingId);
    }
  }

  /** Runs for each attempt and redirect, on a copy of the application's request. */
  private static void stamp(
      HttpRequest request, @Nullable EntityDetails entity, HttpContext context) {
    if (context.getAttribute(NAME) instanceof Outgoing outgoing && request.getAuthority() != null) {
      Map<String, List<String>> present = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      for (Header header : request.getHeaders()) {
        present
            .computeIfAbsent(header.getName(), name -> new ArrayList<>())
            .add(Objects.toString(header.getValue(), ""));
      }
      outgoing
          .headersFor(request.getAuthority().getHostName(), present)
          .forEach((name, value) -> set(request, name, value));
    }
  }

  /** Leaves one header of this name, in the spelling and place of the first. */
  private static void set(HttpRequest request, String name, String value) {
    Header first = request.getFirstHeader(name);
    if (first == null) {
      request.addHeader(name, value);
      return;
    }
    List<Header> headers = new ArrayList<>(List.of(request.getHeaders()));
    int place = headers.indexOf(first);
    headers.removeIf(header -> name.equalsIgnoreCase(header.getName()));
    headers.add(place, new BasicHeader(first.getName(), value));
    request.setHeaders(headers.toArray(Header[]::new));
  }

  private record ContextCallback(AsyncExecCallback callback, TraceContext context)
      implements AsyncExecCallback {
    @Override
    public @Nullable AsyncDataConsumer handleResponse(
        HttpResponse response, @Nullable EntityDetails entity) throws HttpException, IOException {
      try (Scope scope = context.open()) {
        AsyncDataConsumer consumer = callback.handleResponse(response, entity);
        return consumer == null ? null : new ContextConsumer(consumer, context);
      }
    }

    @Override
    public void handleInformationResponse(HttpResponse response) throws HttpException, IOException {
      try (Scope scope = context.open()) {
        callback.handleInformationResponse(response);
      }
    }

    @Override
    public void completed() {
      context.run(callback::completed);
    }

    @Override
    public void failed(Exception cause) {
      context.run(() -> callback.failed(cause));
    }
  }

  private record ContextConsumer(AsyncDataConsumer consumer, TraceContext context)
      implements AsyncDataConsumer {
    @Override
    public void updateCapacity(CapacityChannel channel) throws IOException {
      try (Scope scope = context.open()) {
        consumer.updateCapacity(channel);
      }
    }

    @Override
    public void consume(ByteBuffer data) throws IOException {
      try (Scope scope = context.open()) {
        consumer.consume(data);
      }
    }

    @Override
    public void streamEnd(@Nullable List<? extends Header> trailers)
        throws HttpException, IOException {
      try (Scope scope = context.open()) {
        consumer.streamEnd(trailers);
      }
    }

    @Override
    public void releaseResources() {
      context.run(consumer::releaseResources);
    }
  }
}
