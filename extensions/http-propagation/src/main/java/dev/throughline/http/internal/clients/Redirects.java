package dev.throughline.http.internal.clients;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodySubscriber;
import java.net.http.HttpResponse.BodySubscribers;
import java.net.http.HttpResponse.ResponseInfo;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** Follows one call's redirects by the JDK client's rules, one request at a time. */
final class Redirects<T> implements BodyHandler<T> {
  private static final Set<Integer> STATUSES = Set.of(301, 302, 303, 307, 308);
  private static final Set<String> OF_ONE_ORIGIN =
      Set.of("authorization", "cookie", "host", "origin", "referer");
  private static final int MAX_REQUESTS =
      Integer.getInteger("jdk.httpclient.redirects.retrylimit", 5);

  private final HttpClient.Redirect policy;
  private final BodyHandler<T> handler;
  private HttpRequest request;
  private @Nullable HttpResponse<T> previous;
  private int sent = 1;

  Redirects(HttpClient.Redirect policy, HttpRequest request, BodyHandler<T> handler) {
    this.policy = policy;
    this.request = requireNonNull(request, "request");
    this.handler = requireNonNull(handler, "handler");
  }

  /** The request to send now, without our headers. */
  HttpRequest request() {
    return request;
  }

  /** The application's handler sees only the last response. */
  @Override
  public BodySubscriber<T> apply(ResponseInfo response) {
    try {
      if (target(response.statusCode(), response.headers()) == null) {
        return handler.apply(response);
      }
    } catch (IOException badLocation) {
      // received() meets the same location, and reports it.
    }
    return BodySubscribers.replacing(null);
  }

  /** Returns the response for the application, or null if there is another request to send. */
  @Nullable HttpResponse<T> received(HttpResponse<T> response) throws IOException {
    HttpResponse<T> linked = previous == null ? response : new Linked<>(response, previous);
    URI target = target(response.statusCode(), response.headers());
    if (target == null) {
      return linked;
    }
    URI from = request.uri();
    boolean sameOrigin =
        from.getScheme().equalsIgnoreCase(target.getScheme())
            && from.getRawAuthority().equalsIgnoreCase(target.getRawAuthority());
    HttpRequest.Builder next =
        HttpRequest.newBuilder(
                request,
                (name, value) ->
                    sameOrigin || !OF_ONE_ORIGIN.contains(name.toLowerCase(Locale.ROOT)))
            .uri(target);
    int status = response.statusCode();
    if (status == 303 || (status < 303 && request.method().equals("POST"))) {
      next.GET();
    }
    request = next.build();
    previous = linked;
    sent++;
    return null;
  }

  private @Nullable URI target(int status, HttpHeaders headers) throws IOException {
    if (policy == HttpClient.Redirect.NEVER || !STATUSES.contains(status)) {
      return null;
    }
    URI target;
    try {
      target =
          request
              .uri()
              .resolve(
                  headers
                      .firstValue("location")
                      .orElseThrow(() -> new IOException("Invalid redirection")));
    } catch (IllegalArgumentException e) {
      throw new IOException("Invalid redirection", e);
    }
    boolean safe =
        "https".equalsIgnoreCase(target.getScheme())
            || request.uri().getScheme().equalsIgnoreCase(target.getScheme());
    return sent < MAX_REQUESTS && (safe || policy == HttpClient.Redirect.ALWAYS) ? target : null;
  }

  private record Linked<T>(HttpResponse<T> response, HttpResponse<T> previous)
      implements HttpResponse<T> {
    @Override
    public Optional<HttpResponse<T>> previousResponse() {
      return Optional.of(previous);
    }

    @Override
    public int statusCode() {
      return response.statusCode();
    }

    @Override
    public HttpRequest request() {
      return response.request();
    }

    @Override
    public HttpHeaders headers() {
      return response.headers();
    }

    @Override
    public T body() {
      return response.body();
    }

    @Override
    public Optional<SSLSession> sslSession() {
      return response.sslSession();
    }

    @Override
    public URI uri() {
      return response.uri();
    }

    @Override
    public HttpClient.Version version() {
      return response.version();
    }

    @Override
    public String toString() {
      return response.toString();
    }
  }
}
