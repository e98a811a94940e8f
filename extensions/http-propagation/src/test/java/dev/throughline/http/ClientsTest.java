package dev.throughline.http;

import static dev.throughline.fixtures.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.Diagnostics;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import dev.throughline.internal.diagnostics.Places;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClientsTest {
  private final Seen arrived = new Seen();
  private Site site;

  /** /STATUS/HOST/rest redirects to /rest on that host; "localhost" is the third party. */
  @BeforeEach
  void startServer() throws IOException {
    site =
        Site.jdk(
            server ->
                server.createContext(
                    "/",
                    exchange -> {
                      var headers = exchange.getRequestHeaders();
                      String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
                      arrived.note(headers.get("x-request-id") + " " + headers.get("baggage"));
                      String[] parts = exchange.getRequestURI().getPath().split("/", 4);
                      if (parts.length < 4) {
                        Site.reply(
                            exchange,
                            200,
                            exchange.getRequestMethod() + " " + body + " " + headers.get("x-own"));
                        return;
                      }
                      exchange
                          .getResponseHeaders()
                          .add(
                              "location",
                              "http://" + parts[2] + ":" + site.port() + "/" + parts[3]);
                      Site.reply(exchange, Integer.parseInt(parts[1]), "moved");
                    }));
  }

  @AfterEach
  void stopServer() {
    site.close();
  }

  private static TraceConfig listed() {
    return TraceConfig.builder().hosts(Site.HOST).fields("tenant").build();
  }

  @ParameterizedTest
  @EnumSource
  void onlyListedHostsGetTheIdAndFieldsAlsoThroughRedirects(Client client) throws Exception {
    try (Scope a = Trace.open("A")) {
      Trace.put("tenant", "acme");
      assertThat(client.get(listed(), site.uri("/302/localhost/307/127.0.0.1/end"), Map.of()))
          .isEqualTo("A");
    }
    assertThat(arrived.all())
        .containsExactly("[A] [tenant=acme]", "null null", "[A] [tenant=acme]");
  }

  @ParameterizedTest
  @EnumSource
  void anIdThatWasMadeForACallHoldsThroughItsRedirects(Client client) throws Exception {
    assertThat(client.get(listed(), site.uri("/302/127.0.0.1/end"), Map.of())).isEqualTo(Seen.NONE);
    assertThat(arrived.all())
        .hasSize(2)
        .containsOnly(arrived.all().get(0))
        .allMatch(note -> note.matches("\\[.{36}] null"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/301/127.0.0.1/",
        "/302/localhost/",
        "/303/127.0.0.1/",
        "/307/127.0.0.1/308/localhost/",
        "/307/127.0.0.1/307/127.0.0.1/307/127.0.0.1/307/127.0.0.1/307/127.0.0.1/307/127.0.0.1/"
      })
  void redirectsThatWeFollowEndAsTheJdksOwnDo(String path) throws Exception {
    HttpClient bare =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NORMAL)
            .build();
    HttpClient ours = HttpTrace.wrap(bare, listed());
    for (String method : List.of("POST", "PUT")) {
      HttpRequest request =
          HttpRequest.newBuilder(site.uri(path))
              .header("x-own", "1")
              .method(method, HttpRequest.BodyPublishers.ofString("body"))
              .build();
      String expected = describe(bare.send(request, HttpResponse.BodyHandlers.ofString()));
      assertThat(describe(ours.send(request, HttpResponse.BodyHandlers.ofString())))
          .isEqualTo(expected);
      assertThat(describe(ours.sendAsync(request, HttpResponse.BodyHandlers.ofString()).get()))
          .isEqualTo(expected);
    }
  }

  private static String describe(HttpResponse<String> response) {
    return response.statusCode()
        + " "
        + response.uri()
        + " "
        + response.body()
        + " after "
        + response.previousResponse().map(ClientsTest::describe).orElse("nothing");
  }

  @Test
  void cancellingADerivedFutureAbortsTheExchangeAndAFailureHasTheCallersId() throws Exception {
    HttpClient client = HttpTrace.wrap(HttpClient.newHttpClient());
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      HttpRequest request =
          HttpRequest.newBuilder(URI.create("http://" + Site.HOST + ":" + silent.getLocalPort()))
              .POST(HttpRequest.BodyPublishers.noBody())
              .build();
      Future<Integer> status =
          client
              .sendAsync(request, HttpResponse.BodyHandlers.discarding())
              .thenApply(HttpResponse::statusCode);
      try (Socket accepted = silent.accept()) {
        accepted.setSoTimeout(60_000);
        assertThat(accepted.getInputStream().read()).isEqualTo('P');
        assertThat(status.cancel(true)).isTrue();
        assertThat(accepted.getInputStream().readAllBytes())
            .as("the rest, up to the client's close")
            .isNotEmpty();
      }
      Future<String> failure =
          Trace.callWithId(
                  "A", () -> client.sendAsync(request, HttpResponse.BodyHandlers.discarding()))
              .handle(
                  (response, thrown) ->
                      (thrown.getCause() instanceof IOException) + " " + Seen.id());
      silent.accept().close();
      await().until(failure::isDone);
      assertThat(failure.get()).isEqualTo("true A");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"APACHE", "APACHE_ASYNC"})
  void aRetryCarriesTheSameId(Client client) throws Exception {
    assertThat(
            Trace.callWithId(
                "A", () -> client.get(listed(), site.uri("/503/127.0.0.1/"), Map.of())))
        .isEqualTo("A");
    assertThat(arrived.all()).containsExactly("[A] null", "[A] null");
  }

  @Test
  void queuedOkHttpCallsKeepTheirOwnIds() throws Exception {
    Seen seen = new Seen();
    OkHttpClient client =
        new OkHttpClient.Builder()
            .addInterceptor(
                chain -> {
                  seen.at("interceptor " + chain.request().url().encodedPath());
                  return chain.proceed(new Request.Builder().url(chain.request().url()).build());
                })
            .build();
    client.dispatcher().setMaxRequests(1);
    Call.Factory calls = OkHttpTrace.wrap(client);
    for (String id : List.of("A", "B", "C")) {
      Request request = new Request.Builder().url(site.uri("/" + id).toString()).build();
      Trace.callWithId(id, () -> calls.newCall(request))
          .enqueue(
              new Callback() {
                @Override
                public void onResponse(Call call, Response response) {
                  response.close();
                  seen.at("callback " + call.request().equals(request));
                }

                @Override
                public void onFailure(Call call, IOException failure) {
                  seen.note(failure);
                }
              });
    }
    assertThat(seen.take(6))
        .containsExactly(
            "interceptor /A=A",
            "callback true=A",
            "interceptor /B=B",
            "callback true=B",
            "interceptor /C=C",
            "callback true=C");
    assertThat(arrived.all()).containsExactly("[A] null", "[B] null", "[C] null");
    client.dispatcher().executorService().shutdown();
  }

  private static long count(String key) {
    return Diagnostics.counts().getOrDefault(key, 0L);
  }

  @ParameterizedTest
  @EnumSource
  void aRedirectedCallIsCountedOnceAndItsCallerIsNamed(Client client) throws Exception {
    Places.reset();
    long outside = count("http.sent.outside-request");
    long inside = count("http.sent.in-request");
    try (LogLines log = new LogLines()) {
      client.get(listed(), site.uri("/302/127.0.0.1/end"), Map.of());
      client.get(TraceConfig.builder().hosts("localhost").build(), site.uri("/end"), Map.of());
      assertThat(log.all().stream().filter(line -> line.logger().equals("dev.throughline")))
          .singleElement()
          .satisfies(
              line -> {
                assertThat(line.message())
                    .contains("dev.throughline.http.Client.", Thread.currentThread().getName());
                assertThat(arrived.all().get(1)).isEqualTo("[" + line.id() + "] null");
              });
    }
    assertThat(count("http.sent.outside-request")).isEqualTo(outside + 1);
    assertThat(count("http.sent.in-request")).isEqualTo(inside);
  }

  @ParameterizedTest
  @EnumSource
  void failReachesTheCaller(Client client) {
    TraceConfig strict = TraceConfig.builder().onMissingId(TraceConfig.OnMissingId.FAIL).build();
    assertThatThrownBy(() -> client.get(strict, site.uri("/end"), Map.of()))
        .hasStackTraceContaining("Sent outside any request");
    assertThat(arrived.all()).isEmpty();
  }
}
