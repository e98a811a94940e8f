package dev.throughline.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.throughline.Diagnostics;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.RefusalContract;
import dev.throughline.fixtures.Seen;
import dev.throughline.internal.diagnostics.Places;
import dev.throughline.spring.internal.http.HttpHeadersCarrier;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.Tracer;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.RequestEntity;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.ReactorClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

@SuppressWarnings("removal") // RestTemplate
class HttpClientsTest {
  private static final ClientHttpRequestInterceptor PASSES_ON =
      (request, body, next) -> next.execute(request, body);
  private static final List<Map.Entry<String, String>> arrived = new CopyOnWriteArrayList<>();
  private static App app;
  private static HttpServer server;
  private static String url;

  @BeforeAll
  static void start() throws Exception {
    app =
        App.start(
            "none",
            List.of(),
            "throughline.fields=tenant,userId=x-user-id",
            "management.tracing.baggage.remote-fields=x-request-id,theirs",
            "throughline.trust-inbound=false");
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
          var headers = exchange.getRequestHeaders();
          arrived.clear();
          headers.forEach((name, all) -> all.forEach(value -> arrived.add(Map.entry(name, value))));
          String got = headers.get("x-request-id") + " " + headers.get("baggage");
          byte[] reply =
              (got + (headers.containsKey("x-throughline-watch") ? " watch" : "")).getBytes(UTF_8);
          exchange.sendResponseHeaders(200, reply.length);
          exchange.getResponseBody().write(reply);
          exchange.close();
        });
    server.start();
    url = "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @AfterAll
  static void stop() {
    server.stop(0);
    app.close();
  }

  @AfterEach
  void leavesNoScope() {
    assertThat(Seen.id()).isEqualTo(Seen.NONE);
  }

  private static RestTemplate template(ClientHttpRequestInterceptor... interceptors)
      throws Exception {
    Object builder = app.context().getBean("restTemplateBuilder");
    builder =
        builder
            .getClass()
            .getMethod("additionalInterceptors", Collection.class)
            .invoke(builder, List.of(interceptors));
    return (RestTemplate) builder.getClass().getMethod("build").invoke(builder);
  }

  static Stream<Function<Map<String, String>, String>> clients() throws Exception {
    return observedBy(app.bean(ObservationRegistry.class));
  }

  /** A tracer gives every call a traceparent, and so an id. */
  static Stream<Function<Map<String, String>, String>> untracedClients() throws Exception {
    return observedBy(ObservationRegistry.NOOP);
  }

  private static Stream<Function<Map<String, String>, String>> observedBy(
      ObservationRegistry observations) throws Exception {
    List<Function<Map<String, String>, String>> clients = new ArrayList<>();
    for (ClientHttpRequestFactory factory :
        List.of(
            new SimpleClientHttpRequestFactory(),
            new JdkClientHttpRequestFactory(),
            new ReactorClientHttpRequestFactory())) {
      RestClient client =
          app.bean(RestClient.Builder.class)
              .requestFactory(factory)
              .observationRegistry(observations)
              .build();
      clients.add(
          own ->
              client
                  .get()
                  .uri(url)
                  .headers(all -> own.forEach(all::add))
                  .retrieve()
                  .body(String.class));
      RestTemplate template = template();
      template.setRequestFactory(factory);
      template.setObservationRegistry(observations);
      clients.add(own -> get(template, own));
    }
    RestTemplate intercepted = template(PASSES_ON);
    intercepted.setObservationRegistry(observations);
    clients.add(own -> get(intercepted, own));
    return clients.stream();
  }

  private static String get(RestTemplate template, Map<String, String> own) {
    var request = RequestEntity.get(url).headers(all -> own.forEach(all::add));
    return template.exchange(request.build(), String.class).getBody();
  }

  @ParameterizedTest
  @MethodSource("clients")
  void theCallersOwnHeadersAreRespected(Function<Map<String, String>, String> client) {
    try (Scope a = Trace.open("A")) {
      Trace.put("tenant", "t");
      assertThat(client.apply(Map.of())).isEqualTo("[A] [tenant=t]");
      assertThat(client.apply(Map.of("X-Request-Id", "own"))).isEqualTo("[own] null");
      assertThat(client.apply(Map.of("baggage", "k=v")))
          .startsWith("[A] ")
          .contains("k=v", "tenant=t");
    }
    assertThat(client.apply(Map.of())).matches("\\[[-0-9a-f]{32,36}] null");
  }

  @ParameterizedTest
  @MethodSource("clients")
  void aRefusedIdThatTheCallerCopiesDoesNotTravel(Function<Map<String, String>, String> client) {
    try (Scope request = afterRefusing("forged").open()) {
      assertThat(client.apply(Map.of("x-request-id", "forged")))
          .isEqualTo("[" + Trace.currentId() + "] null");
    }
  }

  static Stream<Function<Map<String, String>, String>> everyClient() throws Exception {
    RestTemplate late = template();
    late.setInterceptors(List.of(PASSES_ON));
    RestClient intercepted =
        app.bean(RestClient.Builder.class).requestInterceptor(PASSES_ON).build();
    WebClient reactive = app.bean(WebClient.Builder.class).build();
    return Stream.concat(
        clients(),
        Stream.of(
            own -> get(late, own),
            own ->
                intercepted
                    .get()
                    .uri(url)
                    .headers(all -> own.forEach(all::add))
                    .retrieve()
                    .body(String.class),
            own ->
                reactive
                    .get()
                    .uri(url)
                    .headers(all -> own.forEach(all::add))
                    .retrieve()
                    .bodyToMono(String.class)
                    .block()));
  }

  @ParameterizedTest
  @MethodSource("everyClient")
  void whatWasRefusedDoesNotLeave(Function<Map<String, String>, String> client) throws Exception {
    RefusalContract.check(
        headers -> {
          assertThat(client.apply(headers)).doesNotContain("watch");
          return arrived;
        });
  }

  @ParameterizedTest
  @MethodSource("everyClient")
  void aTracersBaggageNeitherBringsBackARefusedIdNorDropsOurFields(
      Function<Map<String, String>, String> client) {
    Tracer tracer = app.bean(Tracer.class);
    try (Scope request = afterRefusing("forged").open()) {
      Trace.put("tenant", "t");
      String sent =
          Observation.createNotStarted("request", app.bean(ObservationRegistry.class))
              .observe(
                  () -> {
                    try (var id = tracer.createBaggageInScope("x-request-id", "forged");
                        var theirs = tracer.createBaggageInScope("theirs", "kept")) {
                      return client.apply(Map.of());
                    }
                  });
      assertThat(sent)
          .startsWith("[" + Trace.currentId() + "] ")
          .contains("tenant=t", "theirs=kept")
          .doesNotContain("forged");
    }
  }

  @Test
  void aTemplatesLateInterceptorCannotCopyARefusedId() throws Exception {
    RestTemplate template = template(PASSES_ON);
    template
        .getInterceptors()
        .add(
            (request, body, next) -> {
              request.getHeaders().set("x-request-id", "forged");
              return next.execute(request, body);
            });
    try (Scope request = afterRefusing("forged").open()) {
      assertThat(get(template, Map.of())).isEqualTo("[" + Trace.currentId() + "] null");
    }
  }

  private static TraceContext afterRefusing(String id) {
    HttpHeaders inbound = new HttpHeaders();
    inbound.set("x-request-id", id);
    return HttpHeadersCarrier.propagator().extract(inbound);
  }

  @Test
  void bodiesStillStreamAndTheFactoryStays() throws Exception {
    RestTemplate template = template();
    ClientHttpRequestFactory factory = new SimpleClientHttpRequestFactory();
    template.setRequestFactory(factory);
    assertThat(template.getRequestFactory()).isSameAs(factory);
    List<Object> requests = new ArrayList<>();
    app.bean(RestClient.Builder.class)
        .build()
        .post()
        .uri(url)
        .body("upload")
        .httpRequest(requests::add)
        .retrieve()
        .toBodilessEntity();
    assertThat(requests).singleElement().isInstanceOf(StreamingHttpOutputMessage.class);
  }

  @Test
  void aWebClientCallThatNobodyWaitsForHasTheId() throws Exception {
    WebClient client = app.bean(WebClient.Builder.class).build();
    for (String id : List.of("A", "B")) {
      try (Scope scope = Trace.open(id)) {
        client.get().uri(url).retrieve().bodyToMono(String.class).subscribe(app.seen()::at);
      }
      assertThat(app.seen().take(1)).containsExactly("[" + id + "] null=" + id);
    }
  }

  private static long count(String key) {
    return Diagnostics.counts().getOrDefault(key, 0L);
  }

  @ParameterizedTest
  @MethodSource("untracedClients")
  void aCallIsCountedOnceAndTheWarningHasTheIdThatWentOut(
      Function<Map<String, String>, String> client) {
    Places.reset();
    long outside = count("http.sent.outside-request");
    long inside = count("http.sent.in-request");
    try (LogLines log = new LogLines()) {
      Trace.runWithId("A", () -> assertThat(client.apply(Map.of())).startsWith("[A]"));
      String sent = client.apply(Map.of());
      assertThat(count("http.sent.in-request")).isEqualTo(inside + 1);
      assertThat(client.apply(Map.of("x-request-id", "own"))).startsWith("[own]");
      assertThat(log.containing("Sent outside any request"))
          .singleElement()
          .satisfies(
              line -> {
                assertThat(line.message()).contains("HttpClientsTest.");
                assertThat(sent).isEqualTo("[" + line.id() + "] null");
              });
    }
    assertThat(count("http.sent.outside-request")).isEqualTo(outside + 1);
  }
}
