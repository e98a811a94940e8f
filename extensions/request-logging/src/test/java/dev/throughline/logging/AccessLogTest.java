package dev.throughline.logging;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.LocalTomcat;
import dev.throughline.http.TraceHttpServerFilter;
import dev.throughline.http.TraceServletFilter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AccessLogTest {
  private static final BodyLog BODIES =
      new BodyLog().replace("*", "/upload*", "(file)").show("POST", "/*").cutAt(40);

  private final Console console = new Console("json-console");
  private final TraceConfig config =
      TraceConfig.builder().addHopListener(new AccessLog().ignoring("/health")).build();

  @AfterEach
  void stop() {
    console.close();
  }

  @Test
  void anyTransportHasTheSameLinesWithTheUsersWords() {
    AccessLog log = new AccessLog().withStartLine().withEndLine(hop -> "done").ignoring("ping.*");
    var jobs =
        Propagator.of("jobs", Carrier.forMap(), TraceConfig.builder().addHopListener(log).build());
    jobs.receive(Map.of("x-request-id", "P"), "ping.a").run(() -> {});
    assertThatThrownBy(
            () ->
                jobs.receive(Map.of("x-request-id", "A"), "mail").run(() -> Integer.parseInt("x")))
        .isInstanceOf(NumberFormatException.class);
    assertThat(console.column("requestId", "transport", "operation", "message", "outcome"))
        .containsExactly("A jobs mail mail started -", "A jobs mail done FAILED");
    assertThat(console.json().get(1).get("latencyMs").asDouble()).isPositive();
  }

  @Test
  void eachLineSaysHowItsHopCameByTheId() {
    var jobs = Propagator.of("jobs", Carrier.forMap(), config);
    jobs.receive(Map.of("x-request-id", "A"), "with").run(() -> {});
    jobs.receive(Map.of(), "without").run(() -> {});
    jobs.receive(Map.of("x-request-id", "a\nb"), "invalid").run(() -> {});
    assertThat(console.column("operation", "idOrigin"))
        .contains("with RECEIVED", "without MISSING", "invalid REFUSED");
  }

  @Test
  void theJdksServerShowsChosenBodies() throws Exception {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    HttpHandler echo =
        exchange -> {
          try (exchange) {
            byte[] body = exchange.getRequestBody().readAllBytes();
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(body);
          }
        };
    server
        .createContext("/", echo)
        .getFilters()
        .addAll(List.of(new TraceHttpServerFilter(config), BODIES.httpServerFilter()));
    server.start();
    try {
      checkBodies(server.getAddress().getPort());
    } finally {
      server.stop(0);
    }
  }

  @Test
  @SuppressWarnings("serial")
  void aServletShowsChosenBodiesHoweverItReadsAndWritesThem(@TempDir Path folder) throws Exception {
    HttpServlet echo =
        new HttpServlet() {
          @Override
          protected void service(HttpServletRequest request, HttpServletResponse response)
              throws IOException {
            switch (request.getRequestURI()) {
              case "/json" -> request.getReader().transferTo(response.getWriter());
              case "/form" ->
                  response.getOutputStream().print("password=" + request.getParameter("password"));
              default -> request.getInputStream().transferTo(response.getOutputStream());
            }
          }
        };
    Consumer<ServletContext> setUp =
        context -> {
          new TraceServletFilter(config).register(context);
          context
              .addFilter("bodies", new BodyLogFilter(BODIES))
              .addMappingForUrlPatterns(null, true, "/*");
          context.addServlet("echo", echo).addMapping("/*");
        };
    try (LocalTomcat tomcat = LocalTomcat.start(folder, setUp)) {
      checkBodies(tomcat.port());
    }
  }

  private void checkBodies(int port) throws Exception {
    String json = "{\"token\":\"t0p\",\"n\":1}";
    String[][] calls = {
      {"POST", "/health", "x"},
      {"POST", "/json", json},
      {"POST", "/form", "password=t0p"},
      {"PUT", "/other", "x"},
      {"PUT", "/upload/1", "x"},
      {"POST", "/long", "y".repeat(50_000)}
    };
    for (String[] call : calls) {
      HttpRequest request =
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + call[1]))
              .header(
                  "content-type",
                  call[1].equals("/form") ? "application/x-www-form-urlencoded" : "text/plain")
              .version(HttpClient.Version.HTTP_1_1)
              .method(call[0], HttpRequest.BodyPublishers.ofString(call[2]))
              .build();
      assertThat(
              HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body())
          .isEqualTo(call[2]);
    }
    await().until(() -> console.lines().size() >= 5);
    String masked = json.replace("t0p", "***");
    String cut = "y".repeat(40) + " (cut from 50000 bytes)";
    assertThat(console.column("method", "httpPath", "status", "requestBody", "responseBody"))
        .containsExactlyInAnyOrder(
            "POST /json 200 " + masked + " " + masked,
            "POST /form 200 password=*** password=***",
            "PUT /other 200 - -",
            "PUT /upload/1 200 (file) (file)",
            "POST /long 200 " + cut + " " + cut);
    assertThat(console.json())
        .allMatch(
            line ->
                Stream.of("requestId", "route", "clientAddress", "userAgent").allMatch(line::has));
  }
}
