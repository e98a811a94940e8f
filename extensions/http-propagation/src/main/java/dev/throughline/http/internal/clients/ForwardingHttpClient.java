package dev.throughline.http.internal.clients;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.internal.forwarding.Forwarder;
import java.lang.reflect.Method;
import java.net.Authenticator;
import java.net.CookieHandler;
import java.net.ProxySelector;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;

/** All of a client but its sending. The life-cycle methods override those that Java 21 added. */
@SuppressWarnings("MissingOverride")
abstract class ForwardingHttpClient extends HttpClient {
  private final HttpClient original;

  ForwardingHttpClient(HttpClient original) {
    this.original = requireNonNull(original, "client");
  }

  public final HttpClient original() {
    return original;
  }

  /** The original, and any other client that must end with it. */
  abstract List<HttpClient> clients();

  /** A client with the original's settings that follows no redirect. */
  final HttpClient twinWithoutRedirects() {
    Builder twin =
        HttpClient.newBuilder()
            .version(version())
            .sslContext(sslContext())
            .sslParameters(sslParameters());
    cookieHandler().ifPresent(twin::cookieHandler);
    connectTimeout().ifPresent(twin::connectTimeout);
    proxy().ifPresent(twin::proxy);
    authenticator().ifPresent(twin::authenticator);
    executor().ifPresent(twin::executor);
    return twin.build();
  }

  @Override
  public Optional<CookieHandler> cookieHandler() {
    return original.cookieHandler();
  }

  @Override
  public Optional<Duration> connectTimeout() {
    return original.connectTimeout();
  }

  @Override
  public Redirect followRedirects() {
    return original.followRedirects();
  }

  @Override
  public Optional<ProxySelector> proxy() {
    return original.proxy();
  }

  @Override
  public SSLContext sslContext() {
    return original.sslContext();
  }

  @Override
  public SSLParameters sslParameters() {
    return original.sslParameters();
  }

  @Override
  public Optional<Authenticator> authenticator() {
    return original.authenticator();
  }

  @Override
  public Version version() {
    return original.version();
  }

  @Override
  public Optional<Executor> executor() {
    return original.executor();
  }

  @Override
  public WebSocket.Builder newWebSocketBuilder() {
    return original.newWebSocketBuilder();
  }

  public void shutdown() throws Throwable {
    onEach("shutdown");
  }

  public void shutdownNow() throws Throwable {
    onEach("shutdownNow");
  }

  public void close() throws Throwable {
    onEach("close");
  }

  public boolean isTerminated() throws Throwable {
    return onEach("isTerminated");
  }

  public boolean awaitTermination(Duration patience) throws Throwable {
    return onEach("awaitTermination", patience);
  }

  /** Whether no client answered false. Before Java 21 there is nothing to call. */
  @CanIgnoreReturnValue
  private boolean onEach(String name, Object... args) throws Throwable {
    boolean all = true;
    for (Method method : HttpClient.class.getMethods()) {
      for (HttpClient client : method.getName().equals(name) ? clients() : List.<HttpClient>of()) {
        all &= !Boolean.FALSE.equals(Forwarder.call(client, method, args));
      }
    }
    return all;
  }
}
