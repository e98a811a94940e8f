package dev.throughline.http.internal.servers;

import dev.throughline.Hop;
import dev.throughline.Propagator;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One inbound HTTP request, and what every kind of server does with it, the starter's WebFlux too.
 */
public final class ServerHop {
  public static final String DEFAULT_ATTRIBUTE = "requestId";

  private static final Logger log = LoggerFactory.getLogger("dev.throughline.http");
  private static final int SERVER_ERROR = 500;

  private ServerHop() {}

  /** The query is left out: it holds secrets too often. */
  public static void start(
      Hop hop, String method, String path, @Nullable String client, @Nullable String userAgent) {
    hop.detail("method", method);
    hop.detail("path", path);
    hop.detail("clientAddress", client);
    hop.detail("userAgent", userAgent);
    hop.start();
  }

  /** The operation is only for listeners, so it is not built without one. */
  public static <C> Hop receive(
      Propagator<C> propagator, C request, Supplier<String> method, Supplier<String> path) {
    return propagator.receive(request, propagator.isHeard() ? method.get() + " " + path.get() : "");
  }

  /** A status of 0 or less is none. A 4xx is the client's failure, and not this hop's. */
  public static void end(Hop hop, int status, @Nullable Throwable failure) {
    if (hop.isHeard()) {
      Hop.Outcome outcome =
          failure != null || status >= SERVER_ERROR
              ? Hop.Outcome.FAILED
              : status > 0 ? Hop.Outcome.OK : Hop.Outcome.UNKNOWN;
      hop.end(outcome, status > 0 ? Integer.toString(status) : null, failure);
    }
  }

  /**
   * A server reports the exception after our scope has closed, if at all, and so without the id.
   */
  static void log(Hop hop, Throwable failure) {
    // The handler may have left a scope of another id open.
    hop.context().run(() -> log.error("The handler of an HTTP request threw", failure));
  }

  public static Map<String, String> userField(@Nullable String name) {
    return name == null ? Map.of() : Map.of("userId", name);
  }

  public static String checkedAttribute(String name) {
    if (name.isBlank()) {
      throw new IllegalArgumentException("The name of the id's attribute cannot be blank");
    }
    return name;
  }
}
