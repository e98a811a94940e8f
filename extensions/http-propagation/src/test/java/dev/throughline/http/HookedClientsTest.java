package dev.throughline.http;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.RefusalContract;
import dev.throughline.fixtures.Seen;
import feign.AsyncClient;
import feign.AsyncFeign;
import feign.Feign;
import feign.HeaderMap;
import feign.Param;
import feign.RequestLine;
import feign.RequestTemplate;
import feign.Retryer;
import jakarta.ws.rs.client.ClientBuilder;
import jakarta.ws.rs.client.Invocation;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.glassfish.jersey.client.JerseyClientBuilder;
import org.jboss.resteasy.client.jaxrs.internal.ResteasyClientBuilderImpl;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Feign and the JAX-RS clients, where we are a hook above the library that sends. */
@SuppressWarnings(
    "deprecation") // The oldest Feign that we run has only the nested Default classes.
class HookedClientsTest {
  private static final int CALLS = 60;

  private final Seen arrived = new Seen();
  private final ExecutorService callers = Executors.newFixedThreadPool(6);
  private final ExecutorService pool = Executors.newFixedThreadPool(3);
  private final List<jakarta.ws.rs.client.Client> clients = new ArrayList<>();
  private final List<Map.Entry<String, String>> lastHeaders = new CopyOnWriteArrayList<>();
  private Site site;

  interface Api {
    @RequestLine("GET /{path}")
    String get(@Param("path") String path, @HeaderMap Map<String, String> headers);

    @RequestLine("GET /ok")
    String at(URI server);
  }

  interface AsyncApi {
    @RequestLine("GET /{path}")
    CompletableFuture<String> get(@Param("path") String path);
  }

  enum JaxRs {
    JERSEY,
    RESTEASY;

    ClientBuilder builder() {
      return this == JERSEY ? new JerseyClientBuilder() : new ResteasyClientBuilderImpl();
    }
  }

  /** The path's first word says how to answer; "localhost" is the third party. */
  @BeforeEach
  void startServer() throws IOException {
    site =
        Site.jdk(
            server ->
                server.createContext(
                    "/",
                    exchange -> {
                      String path = exchange.getRequestURI().getPath().substring(1);
                      var headers = exchange.getRequestHeaders();
                      lastHeaders.clear();
                      headers.forEach(
                          (name, all) ->
                              all.forEach(value -> lastHeaders.add(Map.entry(name, value))));
                      arrived.note(
                          path + " " + headers.get("x-request-id") + " " + headers.get("baggage"));
                      var reply = exchange.getResponseHeaders();
                      reply.add("connection", "close");
                      reply.add("content-type", "text/plain");
                      switch (path.split("-", -1)[0]) {
                        case "busy" -> {
                          reply.add("retry-after", "0");
                          Site.reply(exchange, 503, "busy");
                        }
                        case "broken" -> Site.reply(exchange, 500, "broken");
                        case "moved" -> {
                          reply.add("location", thirdParty() + "/ok");
                          Site.reply(exchange, 302, "moved");
                        }
                        default -> Site.reply(exchange, 200, "ok");
                      }
                    }));
  }

  @AfterEach
  void stop() {
    clients.forEach(jakarta.ws.rs.client.Client::close);
    callers.shutdownNow();
    pool.shutdownNow();
    site.close();
  }

  @Test
  void feignSendsEachCallersIdAlsoInRetries() throws Exception {
    Api api = feign(TraceConfig.defaults());
    assertThat(tally(path -> api.get(path, Map.of()))).isEqualTo(Map.of("right", 80L));
  }

  @Test
  void asyncFeignRetriesWithTheCallersIdOnAThreadThatHasAnother() throws Exception {
    ExecutorService sender = Executors.newSingleThreadExecutor(work -> thread("other", work));
    try {
      AsyncApi api =
          AsyncFeign.builder()
              .client(new AsyncClient.Default<>(new feign.Client.Default(null, null), sender))
              .retryer(new Retryer.Default(1, 1, 2))
              .requestInterceptor(new TraceFeignInterceptor())
              .target(AsyncApi.class, site.uri("").toString());
      assertThat(tally(path -> api.get(path).join())).isEqualTo(Map.of("right", 80L));
    } finally {
      sender.shutdownNow();
    }
  }

  @Test
  void anIdThatWasMadeForAFeignCallHoldsThroughItsRetryAndNoLonger() {
    Api api = feign(TraceConfig.defaults());
    for (int i = 0; i < 2; i++) {
      assertThat(CompletableFuture.runAsync(() -> api.get("busy", Map.of()), Runnable::run))
          .isCompletedExceptionally();
    }
    List<String> sent = arrived.all();
    assertThat(sent)
        .containsExactly(sent.get(0), sent.get(0), sent.get(2), sent.get(2))
        .allMatch(note -> note.matches("busy \\[.{36}] null"));
    assertThat(sent.get(0)).isNotEqualTo(sent.get(2));
  }

  @Test
  void whatWasRefusedDoesNotLeaveThroughFeign() throws Exception {
    Api api = feign(RefusalContract.EDGE);
    RefusalContract.check(
        headers -> {
          api.get("ok", headers);
          return lastHeaders;
        });
  }

  @ParameterizedTest
  @EnumSource
  void whatWasRefusedDoesNotLeaveThroughJaxRs(JaxRs library) throws Exception {
    var client = library.builder().register(new TraceJaxRsFilter(RefusalContract.EDGE)).build();
    clients.add(client);
    RefusalContract.check(
        headers -> {
          var request = client.target(site.uri("/ok")).request();
          headers.forEach(request::header);
          request.get().close();
          return lastHeaders;
        });
  }

  @Test
  void feignKeepsToTheListedHostsAndACallersOwnIdWins() {
    Api api = feign(listed());
    try (Scope a = Trace.open("A")) {
      Trace.put("tenant", "acme");
      api.get("ok", Map.of());
      api.at(URI.create(thirdParty()));
      api.get("ok", Map.of("X-Request-ID", "own"));
      api.get("moved", Map.of());
    }
    assertThat(arrived.all())
        .containsExactly(
            "ok [A] [tenant=acme]",
            "ok null null",
            "ok [own] null",
            "moved [A] [tenant=acme]",
            // The stated limit: no interceptor sees a redirect.
            "ok [A] [tenant=acme]");
  }

  @Test
  void aTemplateThatIsUsedAgainHasTheNewIdInItsOwnSpelling() {
    TraceFeignInterceptor interceptor =
        new TraceFeignInterceptor(TraceConfig.builder().fields("tenant").build());
    RequestTemplate template = new RequestTemplate().header("X-Request-ID", "not an id");
    try (Scope a = Trace.open("A")) {
      Trace.put("tenant", "acme");
      interceptor.apply(template);
    }
    Trace.runWithId("{B}", () -> interceptor.apply(template));
    assertThat(template.resolve(Map.of("B", "expanded")).headers())
        .hasToString("{X-Request-ID=[{B}]}");
  }

  @ParameterizedTest
  @CsvSource({
    "JERSEY, sync, false, right",
    "JERSEY, async, false, none",
    "JERSEY, rx, false, none",
    "JERSEY, async, true, right",
    "JERSEY, rx, true, right",
    "RESTEASY, sync, false, right",
    "RESTEASY, async, false, none",
    "RESTEASY, rx, false, none",
    "RESTEASY, async, true, right",
    "RESTEASY, rx, true, right"
  })
  void jaxRsSendsTheCallersIdOrNobodys(JaxRs library, String way, boolean wrapped, String expected)
      throws Exception {
    ClientBuilder builder = library.builder().register(TraceJaxRsFilter.class);
    var client = keep(wrapped ? builder.executorService(Trace.wrap(pool)) : builder);
    Map<String, Long> tally =
        tally(
            path -> {
              Invocation.Builder request = client.target(site.uri("/" + path)).request();
              return switch (way) {
                case "sync" -> request.get(String.class);
                case "async" -> request.async().get(String.class).get();
                default -> request.rx().get(String.class).toCompletableFuture().get();
              };
            });
    assertThat(tally).isEqualTo(Map.of(expected, (long) CALLS));
  }

  @ParameterizedTest
  @EnumSource
  void aBuilderOrInvocationThatIsUsedAgainHasNothingOfTheEarlierRequest(JaxRs library) {
    var client = keep(library.builder().register(new TraceJaxRsFilter(listed())));
    Invocation.Builder builder =
        client.target(site.uri("/ok")).request().header("baggage", "theirs=1");
    Invocation invocation = builder.buildGet();
    for (Runnable call :
        List.<Runnable>of(() -> builder.get().close(), () -> invocation.invoke().close())) {
      try (Scope a = Trace.open("A")) {
        Trace.put("tenant", "acme");
        call.run();
      }
      Trace.runWithId("B", call);
    }
    assertThat(arrived.all())
        .containsExactly(
            "ok [A] [tenant=acme,theirs=1]",
            "ok [B] [theirs=1]",
            "ok [A] [tenant=acme,theirs=1]",
            "ok [B] [theirs=1]");
  }

  @ParameterizedTest
  @EnumSource
  void jaxRsKeepsToTheListedHostsAndACallersOwnIdAndSpelling(JaxRs library) {
    Seen names = new Seen();
    jakarta.ws.rs.client.ClientRequestFilter last =
        request -> request.getHeaders().keySet().forEach(names::note);
    var client =
        keep(library.builder().register(new TraceJaxRsFilter(listed())).register(last, 9000));
    try (Scope a = Trace.open("A")) {
      client.target(thirdParty() + "/ok").request().get().close();
      for (String own : List.of("own", "not an id")) {
        try (Response response =
            client.target(site.uri("/ok")).request().header("X-Request-ID", own).get()) {
          assertThat(response.getStatus()).isEqualTo(200);
        }
      }
    }
    assertThat(arrived.all()).containsExactly("ok null null", "ok [own] null", "ok [A] null");
    assertThat(names.all()).contains("X-Request-ID").doesNotContain("x-request-id");
  }

  private interface Call {
    Object send(String path) throws Exception;
  }

  /** Makes overlapping calls, of which two in three fail, and counts what the server got. */
  private Map<String, Long> tally(Call call) throws Exception {
    List<Callable<Object>> calls = new ArrayList<>();
    for (int i = 0; i < CALLS; i++) {
      String path = List.of("ok-", "busy-", "broken-").get(i % 3) + i;
      calls.add(() -> Trace.callWithId("{" + path + "}", () -> call.send(path)));
    }
    List<Throwable> failures = new ArrayList<>();
    for (Future<Object> result : callers.invokeAll(calls, 60, SECONDS)) {
      try {
        assertThat(result.get()).isEqualTo("ok");
      } catch (ExecutionException e) {
        failures.add(e.getCause());
      }
    }
    assertThat(failures).hasSize(CALLS * 2 / 3);
    return arrived.all().stream()
        .map(HookedClientsTest::verdict)
        .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
  }

  /** An id that was made for the call is nobody's. */
  private static String verdict(String note) {
    String[] words = note.split(" ", -1);
    if (Objects.equals(words[1], "[{" + words[0] + "}]")) {
      return "right";
    }
    return words[1].matches("\\[[-0-9a-f]{36}]") ? "none" : "wrong";
  }

  private Api feign(TraceConfig config) {
    return Feign.builder()
        .retryer(new Retryer.Default(1, 1, 2))
        .requestInterceptor(new TraceFeignInterceptor(config))
        .target(Api.class, site.uri("").toString());
  }

  private jakarta.ws.rs.client.Client keep(ClientBuilder builder) {
    var client = builder.build();
    clients.add(client);
    return client;
  }

  private String thirdParty() {
    return "http://localhost:" + site.port();
  }

  private static Thread thread(String id, Runnable work) {
    return new Thread(() -> Trace.runWithId(id, work));
  }

  private static TraceConfig listed() {
    return TraceConfig.builder().hosts(Site.HOST).fields("tenant").build();
  }
}
