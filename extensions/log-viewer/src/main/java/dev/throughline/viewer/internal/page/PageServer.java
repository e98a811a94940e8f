package dev.throughline.viewer.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.throughline.viewer.internal.formats.Json;
import dev.throughline.viewer.internal.searching.ListFilter;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Serves the page and its data: read-only, on loopback, and only under a loopback name. */
public final class PageServer implements AutoCloseable {
  private static final int THREADS = 4;
  private static final int MAX_WAITING = 64;

  // Any port, so that a tunnel works. Any other name may be a site that has pointed itself at us.
  private static final Pattern OWN_HOST =
      Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1\\])(:\\d{1,5})?");
  private static final Map<String, String> FILES =
      Map.of(
          "/", "text/html",
          "/page.css", "text/css",
          "/page.js", "text/javascript",
          "/dom.js", "text/javascript",
          "/list.js", "text/javascript",
          "/request.js", "text/javascript",
          "/sources.js", "text/javascript",
          "/timeline.js", "text/javascript",
          "/tool.js", "text/javascript");

  private record Reply(int status, String type, String body) {
    static Reply json(int status, Object body) {
      return new Reply(status, "application/json", Json.of(body));
    }

    static Reply error(int status, @Nullable String message) {
      return json(status, Json.object("error", message));
    }
  }

  private final Api api;
  private final List<Tab> tabs;
  private final String policy;
  private final HttpServer server;
  private final ExecutorService threads =
      new ThreadPoolExecutor(
          THREADS, THREADS, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MAX_WAITING));

  public PageServer(int port, Api api, List<Tab> tabs) throws IOException {
    this.api = api;
    this.tabs = tabs;
    policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:;"
            + " form-action 'self'; base-uri 'none'; frame-ancestors 'none'; frame-src "
            + (tabs.isEmpty()
                ? "'none'"
                : tabs.stream().map(Tab::origin).collect(Collectors.joining(" ")));
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  public int port() {
    return server.getAddress().getPort();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Reply reply;
      try {
        reply = replyTo(exchange);
      } catch (IllegalArgumentException e) {
        reply = Reply.error(400, e.getMessage());
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        reply = Reply.error(500, e instanceof IOException ? e.getMessage() : e.toString());
      }
      var headers = exchange.getResponseHeaders();
      headers.set("Content-Type", reply.type() + "; charset=utf-8");
      headers.set("Content-Security-Policy", policy);
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("Referrer-Policy", "no-referrer");
      headers.set("Cross-Origin-Resource-Policy", "same-origin");
      headers.set("Cache-Control", "no-store");
      headers.set("Allow", "GET, HEAD");
      byte[] body = reply.body().getBytes(UTF_8);
      boolean head = exchange.getRequestMethod().equals("HEAD");
      exchange.sendResponseHeaders(reply.status(), head ? -1 : body.length);
      if (!head) {
        exchange.getResponseBody().write(body);
      }
    }
  }

  private Reply replyTo(HttpExchange exchange) throws IOException {
    List<String> hosts = exchange.getRequestHeaders().getOrDefault("Host", List.of());
    if (hosts.size() != 1 || !OWN_HOST.matcher(hosts.get(0)).matches()) {
      return Reply.error(403, "This page is served only as localhost or 127.0.0.1");
    }
    if (!Set.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
      return Reply.error(405, "This page is read-only");
    }
    String path = exchange.getRequestURI().getRawPath();
    String type = FILES.get(path);
    if (type != null) {
      try (InputStream file =
          PageServer.class.getResourceAsStream(
              "files" + (path.equals("/") ? "/index.html" : path))) {
        return new Reply(200, type, new String(requireNonNull(file).readAllBytes(), UTF_8));
      }
    }
    // Another site could not read the answer, but it could time it.
    String site = exchange.getRequestHeaders().getFirst("Sec-Fetch-Site");
    if (site != null && site.endsWith("-site")) {
      return Reply.error(403, "Other sites may not ask");
    }
    String query = Objects.toString(exchange.getRequestURI().getRawQuery(), "");
    return switch (path) {
      case "/api/request" -> Reply.json(200, api.request(first(query, "id").orElse("")));
      case "/api/requests" ->
          Reply.json(
              200,
              api.requests(
                  filterOf(query),
                  first(query, "zone").orElse(null),
                  first(query, "page").orElse("1")));
      case "/api/tabs" -> Reply.json(200, tabs.stream().map(Tab::name).toList());
      case "/api/tab" -> tab(first(query, "name").orElse(""));
      default -> Reply.error(404, "There is no such page");
    };
  }

  private static ListFilter.Typed filterOf(String query) {
    return new ListFilter.Typed(
        first(query, "id-start").orElse(null),
        first(query, "text").orElse(null),
        values(query, "field"),
        first(query, "service").orElse(null),
        first(query, "origin").orElse(null),
        first(query, "failed").isPresent(),
        first(query, "slower-than").orElse(null),
        first(query, "since").orElse(null),
        first(query, "until").orElse(null));
  }

  private Reply tab(String name) {
    return tabs.stream()
        .filter(tab -> tab.name().equals(name))
        .findFirst()
        .map(tab -> Reply.json(200, Json.object("url", tab.url().toString(), "state", tab.probe())))
        .orElseGet(() -> Reply.error(404, "There is no such tab"));
  }

  private static Optional<String> first(String query, String name) {
    return values(query, name).stream().findFirst();
  }

  /** An empty value is none, as a form sends it. */
  private static List<String> values(String query, String name) {
    return Stream.of(query.split("&", -1))
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
        .filter(value -> !value.isEmpty())
        .toList();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
