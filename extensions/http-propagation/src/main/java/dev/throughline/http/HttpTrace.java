package dev.throughline.http;

import static java.util.Objects.requireNonNull;

import dev.throughline.TraceConfig;
import dev.throughline.http.internal.clients.ContextHttpClient;
import dev.throughline.http.internal.headers.HeaderListsCarrier;
import dev.throughline.http.internal.headers.Transports;
import dev.throughline.internal.diagnostics.Adapters;
import java.net.http.HttpClient;
import org.jspecify.annotations.Nullable;

/** Carries the id through the JDK's {@link HttpClient}. */
public final class HttpTrace {
  private HttpTrace() {}

  /**
   * Returns a client that sends the id with every request, and completes the futures of {@code
   * sendAsync} in the caller's context.
   *
   * <p>The JDK copies headers to wherever a redirect leads. So if {@code throughline.hosts} is set
   * and {@code client} follows redirects, requests go through a twin of it that does not, and the
   * returned client follows them itself. Set the hosts before you call this.
   */
  public static HttpClient wrap(HttpClient client) {
    return client instanceof ContextHttpClient ? client : wrapWith(client, null);
  }

  /** As {@link #wrap(HttpClient)}, with the given settings. */
  public static HttpClient wrap(HttpClient client, TraceConfig config) {
    return wrapWith(
        client instanceof ContextHttpClient ours ? ours.original() : client,
        requireNonNull(config, "config"));
  }

  private static HttpClient wrapWith(HttpClient client, @Nullable TraceConfig config) {
    Adapters.inUse(Transports.HTTP, "HttpTrace.wrap");
    return new ContextHttpClient(client, HeaderListsCarrier.propagator(Transports.HTTP, config));
  }
}
