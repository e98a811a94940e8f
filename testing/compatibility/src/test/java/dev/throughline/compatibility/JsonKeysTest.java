package dev.throughline.compatibility;

import static dev.throughline.compatibility.Json.assertHolds;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.LoggerContext;
import com.fasterxml.jackson.databind.JsonNode;
import com.rabbitmq.client.AMQP;
import com.rabbitmq.client.Envelope;
import com.rabbitmq.client.GetResponse;
import com.sun.net.httpserver.HttpServer;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.errors.CodedException;
import dev.throughline.errors.Jobs;
import dev.throughline.errors.ProblemHttpServerFilter;
import dev.throughline.fixtures.Includes;
import dev.throughline.http.TraceHttpServerFilter;
import dev.throughline.kafka.KafkaTrace;
import dev.throughline.logging.AccessLog;
import dev.throughline.logging.BodyLog;
import dev.throughline.logging.Timing;
import dev.throughline.rabbitmq.RabbitTrace;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** The keys of JSON lines and of HTTP error replies. */
class JsonKeysTest {
  private final LoggerContext logback = (LoggerContext) LoggerFactory.getILoggerFactory();
  private final TraceConfig config =
      TraceConfig.builder().hops(true).addHopListener(new AccessLog()).build();

  @TempDir Path folder;

  @BeforeEach
  void logToFiles() {
    Includes.configure(logback, List.of("logging/files"), "LOG_DIR=" + folder);
  }

  @AfterEach
  void closeTheFiles() {
    logback.reset();
  }

  private JsonNode lineWith(String key) {
    return await()
        .ignoreException(IOException.class)
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                Json.lines(Files.readString(folder.resolve("app.log"))).stream()
                    .filter(line -> line.has(key))
                    .findFirst(),
            Optional::isPresent)
        .orElseThrow();
  }

  @Test
  void aLineKeepsItsKeys() throws IOException {
    try (Scope request = Trace.open("A");
        Scope step = Trace.step("place")) {
      Trace.put("userId", "u1");
      LoggerFactory.getLogger("shop")
          .atError()
          .addKeyValue("level", 7)
          .setCause(new IllegalStateException())
          .log("declined");
    }
    assertHolds(
        lineWith("userId"),
        """
        {"timestamp": "(text)", "level": "ERROR", "logger": "shop", "message": "declined",
         "service": "app", "thread": "(text)", "requestId": "A", "userId": "u1", "_level": 7,
         "path": ["place"], "stackTrace": "(text)"}
        """);
  }

  @Test
  void aTimerKeepsItsKeys() throws IOException {
    Timing.run("reserve", () -> {});
    assertHolds(
        lineWith("timer"),
        """
        {"logger": "dev.throughline.timing", "timer": "reserve", "durationMs": "(number)",
         "outcome": "OK"}
        """);
  }

  @Test
  void aFailedJobKeepsItsKeys() throws IOException {
    assertThatThrownBy(
            () ->
                Jobs.run(
                    "import",
                    () -> {
                      throw CodedException.validation("no").with("currency", "XXX");
                    }))
        .isInstanceOf(CodedException.class);
    assertHolds(
        lineWith("errorCode"),
        """
        {"job": "import", "errorCode": 4000101, "details": {"currency": "XXX"}}
        """);
  }

  @Test
  void aKafkaAccessLineKeepsItsKeys() throws IOException {
    var record = new ConsumerRecord<>("orders", 3, 7, "key", "value");
    record.headers().add("x-request-id", "A".getBytes(UTF_8));
    KafkaTrace.forEach(List.of(record), config, each -> {});
    assertHolds(
        lineWith("latencyMs"),
        """
        {"requestId": "A", "transport": "kafka", "operation": "orders", "outcome": "OK",
         "partition": 3, "offset": 7, "idOrigin": "RECEIVED"}
        """);
  }

  @Test
  void aRabbitAccessLineKeepsItsKeys() throws IOException {
    var properties = new AMQP.BasicProperties.Builder().headers(Map.of("x-request-id", "A"));
    var message =
        new GetResponse(new Envelope(1, true, "shop", "paid"), properties.build(), new byte[0], 0);
    try (Scope scope = RabbitTrace.open(message, config)) {
      assertThat(Trace.currentId()).isEqualTo("A");
    }
    assertHolds(
        lineWith("latencyMs"),
        """
        {"transport": "rabbitmq", "exchange": "shop", "routingKey": "paid", "redelivered": true}
        """);
  }

  @Test
  void anHttpErrorReplyAndItsAccessLineKeepTheirKeys() throws Exception {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server
        .createContext(
            "/orders",
            exchange -> {
              exchange.getRequestBody().readAllBytes();
              throw CodedException.conflict("already paid").with("order", "7");
            })
        .getFilters()
        .addAll(
            List.of(
                new TraceHttpServerFilter(config),
                new BodyLog().show("POST", "/orders/*").httpServerFilter(),
                new ProblemHttpServerFilter()));
    server.start();
    try {
      URI order = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/orders/7");
      HttpRequest request =
          HttpRequest.newBuilder(order)
              .headers("x-request-id", "A", "content-type", "text/plain")
              .POST(HttpRequest.BodyPublishers.ofString("lamp"))
              .build();
      var reply = HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());

      assertThat(reply.headers().firstValue("content-type")).hasValue("application/problem+json");
      assertThat(reply.headers().firstValue("x-request-id")).hasValue("A");
      assertHolds(
          Json.parse(reply.body()),
          """
          {"type": "about:blank", "title": "Conflict", "status": 409, "errorCode": 4000501,
           "requestId": "A", "detail": "already paid", "details": {"order": "7"}}
          """);
      assertHolds(
          lineWith("latencyMs"),
          """
          {"logger": "dev.throughline.access", "requestId": "A", "hopId": "(text)",
           "transport": "http", "operation": "(text)", "outcome": "(text)", "status": "409",
           "latencyMs": "(number)", "method": "POST", "httpPath": "/orders/7", "route": "/orders",
           "clientAddress": "127.0.0.1", "userAgent": "(text)", "length": "(text)",
           "requestBody": "lamp", "responseBody": "(text)"}
          """);
    } finally {
      server.stop(0);
    }
  }
}
