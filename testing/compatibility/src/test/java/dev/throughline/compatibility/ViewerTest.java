package dev.throughline.compatibility;

import static dev.throughline.compatibility.Json.assertHolds;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The runnable jar's flags, exit codes, JSON keys and routes. */
class ViewerTest {
  private static final String LINE =
      """
      {"timestamp": "2026-12-01T10:00:00.001Z", "level": "INFO", "service": "gateway",
       "message": "checking out for Zoë", "requestId": "order-1", "sinceStartMs": 1, "hop": 1,
       "hopId": "00f067aa0ba902b7", "logger": "shop.Gateway", "thread": "http-1",
       "fields": {"userId": "u1"}, "stackTrace": null, "idOrigin": null}
      """;
  private static final String SUMMARY =
      """
      {"requestId": "order-1", "timestamp": "(text)", "durationMs": 40, "failed": true,
       "outcome": "FAILED", "service": "gateway", "title": "POST /orders", "idOrigin": null}
      """;

  private final HttpClient client = HttpClient.newHttpClient();

  @TempDir Path folder;
  private Path store;

  @BeforeEach
  void copyTheVersion1Store() throws IOException {
    store = Files.copy(StoreFixtureTest.VERSION_1, folder.resolve("logs.sqlite"));
  }

  /** The word STORE stands for the store's path. */
  private Java start(String words) throws IOException {
    List<String> arguments =
        new ArrayList<>(List.of("-jar", "../../extensions/log-viewer/target/throughline.jar"));
    for (String word : words.split(" ", -1)) {
      arguments.add(word.replace("STORE", store.toString()));
    }
    return Java.start(Map.of(), arguments);
  }

  private List<JsonNode> printedBy(String words, String input) throws Exception {
    try (Java viewer = start(words)) {
      Java.Result result = viewer.finish(input);
      assertThat(result.exitCode()).isZero();
      return Json.lines(result.out());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, show order-1 STORE",
    "1, show -- -unknown STORE",
    "2, show order-1 STORE.missing",
    "1, list --slower-than 1h STORE",
    "1, list --field userId=nobody STORE",
    "1, list --origin missing STORE",
    "2, list --no-such-flag STORE",
    "0, --help",
    "0, --version",
    "0, -h",
    "0, -V"
  })
  void theExitCodesStay(int code, String words) throws Exception {
    try (Java viewer = start(words)) {
      assertThat(viewer.finish("").exitCode()).isEqualTo(code);
    }
  }

  @Test
  void showKeepsItsKeys() throws Exception {
    assertHolds(printedBy("show --json order-1 STORE", "").get(0), LINE);
  }

  @Test
  void listKeepsItsFlagsAndKeys() throws Exception {
    String flags = "--failed --slower-than 10ms --field userId=u1 --limit 5 --key job --zone UTC";
    String filters = " --id order --text checking --service gateway --since 2020-01-01";
    String dates = " --until 2099-01-01 --written 2026-12-01 --date-order dmy";
    List<JsonNode> requests = printedBy("list --json " + flags + filters + dates + " STORE", "");
    assertThat(requests).hasSize(1);
    assertHolds(requests.get(0), SUMMARY);
  }

  @Test
  void standardInputIsReadWithTheKnownIdKeysAndTheGivenKeyAndZone() throws Exception {
    List<String> keys =
        List.of(
            "requestId request_id reqId req_id traceId trace_id correlation_id txId rid job"
                .split(" ", -1));
    String line = "{\"time\":\"2026-12-01T10:00:00\",\"message\":\"%1$s\",\"%1$s\":\"A\"}\n";
    String input = keys.stream().map(line::formatted).collect(joining());

    List<JsonNode> lines = printedBy("show --json --key job --zone +02:00 A -", input);

    assertThat(lines).extracting(each -> each.path("message").asText()).hasSameElementsAs(keys);
    assertThat(lines.get(0).path("timestamp").asText()).startsWith("2026-12-01T08:00:00");
  }

  @Test
  void serveKeepsItsFlagsRoutesAndKeys() throws Exception {
    HttpServer tool =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    tool.start();
    String toolUrl = "http://127.0.0.1:" + tool.getAddress().getPort() + "/";
    try (Java viewer =
        start("serve --port 0 --key job --zone UTC --tab Docs=" + toolUrl + " STORE")) {
      String announced = viewer.process().inputReader(UTF_8).readLine();
      assertThat(announced).startsWith("Serving http://127.0.0.1:");
      URI page = URI.create(announced.substring("Serving ".length()));

      assertThat(get(page, "/?id=order-1&level=WARN", 200)).containsIgnoringCase("<html");
      assertHolds(
          Json.parse(get(page, "/api/request?id=order-1", 200)),
          """
          {"id": "order-1", "start": "(text)", "durationMs": 40, "mayBeIncomplete": false,
           "outcome": "FAILED", "notes": [], "lines": [%s],
           "hops": [{"service": "gateway", "transport": "http", "operation": "POST /orders",
                     "outcome": "FAILED", "status": "502", "sinceStartMs": 0, "durationMs": 40,
                     "fields": {"method": "POST"}, "requestBody": "item=lamp",
                     "responseBody": "declined", "idOrigin": null}]}
          """
              .formatted(LINE));
      JsonNode failed = Json.parse(get(page, "/api/requests?failed=on", 200));
      assertHolds(
          failed, "{\"limit\": \"(number)\", \"notes\": [], \"requests\": [" + SUMMARY + "]}");
      assertThat(failed.path("requests")).hasSize(1);
      for (String filter :
          List.of(
              "slower-than=1h",
              "field=userId%3Dnobody",
              "id-start=nothing",
              "text=nothing",
              "service=nobody",
              "origin=missing,refused",
              "since=2099-01-01",
              "until=2020-01-01")) {
        assertThat(Json.parse(get(page, "/api/requests?" + filter, 200)).get("requests"))
            .as(filter)
            .isEmpty();
      }
      assertHolds(Json.parse(get(page, "/api/tabs", 200)), "[\"Docs\"]");
      assertHolds(
          Json.parse(get(page, "/api/tab?name=Docs", 200)),
          "{\"url\": \"" + toolUrl + "\", \"state\": \"(text)\"}");
      assertHolds(Json.parse(get(page, "/api/request?id=", 400)), "{\"error\": \"(text)\"}");
    } finally {
      tool.stop(0);
    }
  }

  private String get(URI page, String route, int status) throws Exception {
    HttpRequest request = HttpRequest.newBuilder(page.resolve(route)).build();
    HttpResponse<String> reply = client.send(request, HttpResponse.BodyHandlers.ofString());
    assertThat(reply.statusCode()).as(route).isEqualTo(status);
    return reply.body();
  }
}
