package dev.throughline.store;

import static dev.throughline.fixtures.Patience.await;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.status.Status;
import com.sun.net.httpserver.HttpContext;
import com.sun.net.httpserver.HttpServer;
import dev.throughline.Carrier;
import dev.throughline.Hop;
import dev.throughline.HopListener;
import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext.Origin;
import dev.throughline.http.TraceHttpServerFilter;
import dev.throughline.logging.BodyLog;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.Logger;
import org.slf4j.MDC;

class RecordingTest extends StoreTest {
  private static final Propagator<Map<String, String>> JOBS =
      Propagator.of("job", Carrier.forMap());

  private static Hop hop(String id, String operation) {
    return JOBS.receive(Map.of("x-request-id", id), operation);
  }

  @Test
  void theIncludeAloneStoresEachHopAndEachLineThatHasAnId() throws Exception {
    LoggerContext orders = service("SERVICE_NAME=orders");
    Logger log = orders.getLogger("shop.Orders");
    Instant before = Instant.now().truncatedTo(ChronoUnit.MICROS);
    log.info("outside any request");
    hop("A", "place")
        .run(
            () -> {
              Trace.put("userId", "u1");
              log.atWarn().addKeyValue("items", List.of(1, 2)).log("placing {}", "Zoë 東京");
              log.error("failed", new IllegalStateException("no stock"));
            });
    orders.stop();

    StoredRequest request = request("A");
    assertThat(request.mayBeIncomplete()).isFalse();
    assertThat(request.hops()).hasSize(1);
    StoredHop hop = request.hops().get(0);
    assertThat(List.of(hop.service(), hop.transport(), hop.operation(), hop.outcome()))
        .containsExactly("orders", "job", "place", "OK");
    assertThat(hop.start()).isBetween(before.minusMillis(1), hop.end());
    assertThat(request.lines())
        .extracting(l -> String.join(" ", l.service(), l.level(), l.logger(), l.message()))
        .containsExactly(
            "orders WARN shop.Orders placing Zoë 東京", "orders ERROR shop.Orders failed");
    StoredLine first = request.lines().get(0);
    assertThat(first.hopId()).isEqualTo(hop.id());
    assertThat(first.time()).isBetween(before, hop.end());
    assertThat(first.fields()).isEqualTo(Map.of("userId", "u1", "items", List.of(1, 2)));
    assertThat(request.lines().get(1).stackTrace()).contains("no stock", "RecordingTest");
    assertThat(ids(RequestQuery.recent())).containsExactly("A");
    assertThat(JOBS.isHeard()).as("a stopped store listens").isFalse();
  }

  @Test
  void aHopKeepsItsOriginWhateverItsFieldsAreCalled() throws Exception {
    LoggerContext service = service();
    hop("A", "with").run(() -> Trace.put("idOrigin", "MISSING"));
    Hop missing = JOBS.receive(Map.of(), "without");
    missing.run(() -> {});
    Hop refused = hop("a\nb", "invalid");
    refused.run(() -> {});
    service.stop();

    StoredHop received = request("A").hops().get(0);
    assertThat(received.origin()).isEqualTo(Origin.RECEIVED);
    assertThat(received.fields()).containsEntry("_idOrigin", "MISSING");
    assertThat(ids(RequestQuery.recent().withOrigin(Set.of(Origin.MISSING, Origin.REFUSED))))
        .containsExactlyInAnyOrder(missing.context().id(), refused.context().id());
    try (LogStore store = LogStore.open(file)) {
      assertThat(store.origins(String.valueOf(refused.context().id())))
          .containsExactly(Origin.REFUSED);
      assertThat(store.origins("unknown")).isEmpty();
    }
  }

  @Test
  void secretsAreMaskedEverywhereInTheFile() throws Exception {
    LoggerContext service = service("LOG_MASK_WITH=(hidden)");
    Logger log = service.getLogger("shop");
    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                hop("A", "login?password=hunter2")
                    .run(
                        () -> {
                          Trace.put("apiKey", "hunter2");
                          log.atInfo()
                              .addKeyValue("user", Map.of("token", "hunter2"))
                              .log("password=hunter2");
                          log.warn("failed", new IOException("https://me:hunter2@db"));
                          throw new IllegalStateException("secret=hunter2");
                        }));
    service.stop();

    assertThat(messages("A")).containsExactly("password=(hidden)", "failed");
    assertThat(request("A").hops().get(0).fields()).containsKeys("apiKey", "error");
    assertThat(Files.readString(file, ISO_8859_1)).contains("(hidden)").doesNotContain("hunter2");
  }

  @Test
  void aMistypedMaskRuleIsAnErrorAndNothingIsStored() {
    LoggerContext service = service("LOG_MASK_RULE=com.mill.Missing");
    hop("A", "pay 41114111").run(() -> service.getLogger("shop").info("card 41114111"));
    assertThat(service.getStatusManager().getCopyOfStatusList())
        .anyMatch(s -> s.getLevel() == Status.ERROR && s.getMessage().contains("LOG_MASK_RULE"));
    service.stop();

    assertThat(file).doesNotExist();
  }

  @Test
  void aHopStartsBeforeItsLinesHoweverLateTheStoreHearsOfItsEnd() throws Exception {
    HopListener slow =
        new HopListener() {
          @Override
          public void hopEnded(Event hop) {
            Instant until = Instant.now().plus(hop.duration()).plusMillis(5);
            await().until(() -> Instant.now().isAfter(until));
          }
        };
    Trace.addHopListener(slow);
    try {
      LoggerContext orders = service();
      hop("A", "place").run(() -> orders.getLogger("shop").info("placing"));
      orders.stop();
    } finally {
      Trace.removeHopListener(slow);
    }
    assertThat(request("A").hops().get(0).start())
        .isBeforeOrEqualTo(request("A").lines().get(0).time());
  }

  @Test
  void anIgnoredOperationLeavesNeitherHopNorLines() throws Exception {
    LoggerContext orders = service("LOG_STORE_IGNORE=ping, health/*");
    for (String operation : List.of("ping", "health/ready", "pinged")) {
      hop(operation, operation).run(() -> orders.getLogger("shop").info("asked"));
    }
    orders.stop();
    assertThat(ids(RequestQuery.recent())).containsExactly("pinged");
  }

  @Test
  void anHttpHopHasItsOperationStatusAndLoggedBodies() throws Exception {
    service();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    HttpContext orders =
        server.createContext(
            "/orders",
            exchange -> {
              try (exchange) {
                byte[] body = exchange.getRequestBody().readAllBytes();
                exchange.sendResponseHeaders(503, body.length);
                exchange.getResponseBody().write(body);
              }
            });
    orders.getFilters().add(new TraceHttpServerFilter());
    orders.getFilters().add(new BodyLog().show("POST", "/orders").httpServerFilter());
    server.start();
    try {
      HttpClient.newHttpClient()
          .send(
              HttpRequest.newBuilder(
                      URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/orders"))
                  .header("x-request-id", "A")
                  .POST(HttpRequest.BodyPublishers.ofString("item=lamp&token=t"))
                  .build(),
              HttpResponse.BodyHandlers.discarding());
      await().until(() -> !request("A").isEmpty());
    } finally {
      server.stop(0);
    }
    StoredHop hop = request("A").hops().get(0);
    assertThat(
            List.of(
                hop.operation(),
                hop.outcome(),
                hop.status(),
                hop.requestBody(),
                hop.responseBody()))
        .containsExactly(
            "POST /orders", "FAILED", "503", "item=lamp&token=***", "item=lamp&token=***");
  }

  @Test
  void behindAnAsyncAppenderEachLineKeepsItsOwnId() throws Exception {
    LoggerContext service = service();
    AsyncAppender async = new AsyncAppender();
    async.setContext(service);
    async.addAppender(appenderOf(service));
    async.start();
    service.getLogger("ROOT").detachAppender("STORE");
    service.getLogger("ROOT").addAppender(async);
    Trace.runWithId("A", () -> service.getLogger("shop").warn("a"));
    Trace.runWithId("B", () -> service.getLogger("shop").warn("b"));
    service.stop();

    assertThat(List.of(messages("A"), messages("B"))).containsExactly(List.of("a"), List.of("b"));
  }

  @Test
  void anEventThatIsPassedOnDuringAnotherRequestKeepsItsOwnId() throws Exception {
    LoggerContext service = service();
    var log = service.getLogger("shop");
    var held = new LoggingEvent("", log, ch.qos.logback.classic.Level.INFO, "a", null, null);
    Trace.runWithId("A", held::prepareForDeferredProcessing);
    Trace.runWithId("B", () -> log.callAppenders(held));
    service.stop();

    assertThat(ids(RequestQuery.recent())).containsExactly("A");
  }

  @Test
  void theIdIsFoundUnderAnMdcKeyOfYourOwn() throws Exception {
    LoggerContext service = service();
    TraceConfig.setDefaults(TraceConfig.builder().mdcKey("txId").build());
    try (MDC.MDCCloseable own = MDC.putCloseable("requestId", "theirs")) {
      Trace.runWithId("A", () -> service.getLogger("shop").info("a"));
    } finally {
      TraceConfig.setDefaults(null);
    }
    service.stop();

    assertThat(ids(RequestQuery.recent())).containsExactly("A");
  }

  @Test
  void textThatLooksLikeSqlStaysText() throws Exception {
    String sql = "'); DROP TABLE lines; -- \"$.x\" % \0 \\";
    file = folder.resolve("new folder/a?mode=memory#%20.sqlite");
    LoggerContext service = service();
    Trace.runWithId("A", () -> service.getLogger(sql).atInfo().addKeyValue(sql, sql).log(sql));
    service.stop();

    assertThat(file).isNotEmptyFile();
    assertThat(messages("A")).containsExactly(sql);
    assertThat(request("' OR '1'='1").isEmpty()).isTrue();
    assertThat(ids(RequestQuery.recent().withField(sql, sql))).containsExactly("A");
    assertThat(ids(RequestQuery.recent().withField(sql, "%"))).isEmpty();
  }

  @Test
  void whatIsTooLargeIsCutAndSaysSo() throws Exception {
    LoggerContext service = service();
    String huge = "x".repeat(100_000);
    Trace.runWithId(
        "A",
        () ->
            service
                .getLogger("shop")
                .atInfo()
                .addKeyValue("big", huge)
                .addKeyValue("small", 1)
                .log(huge));
    service.stop();

    StoredLine line = request("A").lines().get(0);
    assertThat(line.message()).isEqualTo("x".repeat(65_536) + " (cut from 100000 characters)");
    assertThat(line.fields())
        .isEqualTo(Map.of("big", "x".repeat(1024) + " (cut from 100000 characters)", "small", 1));
  }

  @Test
  void requestsAreFoundByAgeFailureDurationAndField() throws Exception {
    LoggerContext service = service();
    Logger log = service.getLogger("shop");
    Instant earlier = Instant.now().minusSeconds(60);
    logAt(service, earlier, "slow", "begins");
    logAt(service, earlier.plusSeconds(30), "slow", "ends");
    Trace.runWithId(
        "error", () -> log.atError().addKeyValue("n", 7).addKeyValue("paid", true).log("oh"));
    Hop thrown = hop("thrown", "charge");
    thrown.context().run(() -> Trace.put("userId", "u1"));
    thrown.end(Hop.Outcome.FAILED, null, null);
    Trace.runWithId("fine", () -> log.atInfo().addKeyValue("userId", "u10").log("userId u1"));
    service.stop();

    RequestQuery recent = RequestQuery.recent();
    assertThat(ids(recent)).containsExactly("fine", "thrown", "error", "slow");
    assertThat(ids(recent.limit(1))).containsExactly("fine");
    assertThat(ids(recent.failed())).containsExactly("thrown", "error");
    assertThat(ids(recent.slowerThan(Duration.ofSeconds(29)))).containsExactly("slow");
    assertThat(ids(recent.slowerThan(Duration.ofSeconds(30)))).isEmpty();
    assertThat(ids(recent.withField("userId", "u1"))).containsExactly("thrown");
    assertThat(ids(recent.withField("n", "7").withField("paid", "true"))).containsExactly("error");
    assertThat(ids(recent.withField("n", "7").withField("userId", "u1"))).isEmpty();
    assertThat(request("unknown"))
        .isEqualTo(new StoredRequest("unknown", List.of(), List.of(), false));
    try (LogStore store = LogStore.open(file)) {
      assertThat(store.requests(recent))
          .extracting(RequestSummary::title)
          .containsExactly("userId u1", "charge", "oh", "begins");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "LOG_STORE_AGE=soon, maxAge must be a time",
    "LOG_STORE_AGE=0 days, maxAge must be a time",
    "LOG_STORE_SIZE=10KB, maxSize must be a size of 1MB or more",
    "LOG_STORE_QUEUE=many, queueSize must be a number"
  })
  void aBadSettingIsAnErrorAtStartUp(String variable, String error) {
    LoggerContext service = service(variable);
    assertThat(complaints(service)).singleElement().asString().contains(error);
    assertThat(folder).isEmptyDirectory();
  }
}
