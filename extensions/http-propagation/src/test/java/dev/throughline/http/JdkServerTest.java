package dev.throughline.http;

import static dev.throughline.fixtures.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.BasicAuthenticator;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsExchange;
import com.sun.net.httpserver.HttpsServer;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.MDC;

class JdkServerTest {
  private final Hops hops = new Hops();
  private final TraceHttpServerFilter filter =
      new TraceHttpServerFilter(hops.config().toBuilder().hops(true).build());

  @Test
  void overlappingRequestsEachHaveTheirOwnAttribute() throws Exception {
    CountDownLatch bothStarted = new CountDownLatch(2);
    HttpHandler handler =
        exchange -> {
          bothStarted.countDown();
          await().pollInSameThread().until(() -> bothStarted.getCount() == 0);
          Site.reply(exchange, 404, exchange.getAttribute("requestId") + " " + Seen.id());
        };
    try (Site site = Site.jdk(filter, handler)) {
      var other = new java.util.concurrent.FutureTask<>(() -> site.get("/", "x-request-id: B"));
      new Thread(other).start();
      Reply a = site.get("/", "x-request-id: A");
      assertThat(List.of(a.body(), other.get().body())).containsExactly("A A", "B B");
      assertThat(a.ids()).containsExactly("A");
      assertThat(a.header("x-hop-id")).hasSize(1).isNotEqualTo(other.get().header("x-hop-id"));
    }
  }

  @Test
  void aReplyAfterTheHandlerHasReturnedEndsTheHopAndHasOneEcho() throws Exception {
    CompletableFuture<HttpExchange> kept = new CompletableFuture<>();
    try (Site site = Site.jdk(filter, kept::complete)) {
      var call =
          new java.util.concurrent.FutureTask<>(() -> site.get("/a%20b?q=1", "x-request-id: A"));
      new Thread(call).start();
      kept.get().getResponseHeaders().add("X-Request-ID", "a-downstream-echo");
      assertThat(hops.ended()).isEmpty();
      Site.reply(kept.get(), 500, "");
      assertThat(call.get().ids()).containsExactly("A");
    }
    await().until(() -> !hops.ended().isEmpty());
    assertThat(hops.ended())
        .extracting(hop -> hop.operation() + " " + hop.outcome() + " " + hop.status())
        .containsExactly("GET /a%20b FAILED 500");
  }

  @Test
  void anHttpsHandlerStillGetsAnHttpsExchange(@TempDir Path folder) throws Exception {
    SSLContext tls = selfSigned(folder.resolve("keys.p12"));
    HttpsServer server =
        HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setHttpsConfigurator(new HttpsConfigurator(tls));
    HttpHandler handler =
        exchange ->
            Site.reply(
                exchange,
                200,
                ((HttpsExchange) exchange).getSSLSession().getProtocol()
                    + " "
                    + exchange.getAttribute("requestId"));
    server.createContext("/", handler).getFilters().add(filter);
    server.start();
    try (Scope a = Trace.open("A")) {
      HttpRequest request =
          HttpRequest.newBuilder(
                  URI.create("https://" + Site.HOST + ":" + server.getAddress().getPort()))
              .build();
      HttpClient client =
          HttpClient.newBuilder()
              .sslContext(tls)
              .followRedirects(HttpClient.Redirect.NORMAL)
              .build();
      assertThat(
              HttpTrace.wrap(client, TraceConfig.builder().hosts(Site.HOST).build())
                  .send(request, HttpResponse.BodyHandlers.ofString())
                  .body())
          .matches("TLS.* A");
    } finally {
      server.stop(0);
    }
  }

  private static SSLContext selfSigned(Path file) throws Exception {
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    Process making =
        new ProcessBuilder(
                keytool,
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=test",
                "-ext",
                "san=ip:" + Site.HOST,
                "-storepass",
                "secret",
                "-keystore",
                file.toString())
            .start();
    assertThat(making.waitFor()).isZero();
    char[] password = "secret".toCharArray();
    KeyStore store = KeyStore.getInstance(file.toFile(), password);
    var keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, password);
    var trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return tls;
  }

  @Test
  void aHandlersExceptionIsLoggedWithTheId() throws Exception {
    HttpHandler handler =
        exchange -> {
          throw new IOException();
        };
    try (LogLines log = new LogLines();
        Site site = Site.jdk(filter, handler)) {
      site.get("/", "x-request-id: A");
      assertThat(log.containing("HTTP request threw"))
          .extracting(LogLines.Line::id)
          .containsExactly("A");
      assertThat(hops.outcomes()).containsExactly("A FAILED");
    }
  }

  @Test
  void theUserIsFoundAfterAnAuthenticatorAndARefusalHasTheId() throws Exception {
    TraceHttpServerFilter withUser =
        filter.withFields(TraceHttpServerFilter::userId).withAttribute("rid");
    HttpHandler handler =
        exchange ->
            Site.reply(exchange, 200, MDC.get("userId") + " " + exchange.getAttribute("rid"));
    try (Site site =
        Site.jdk(
            server -> {
              var context = server.createContext("/", withUser.afterAuthentication(handler));
              context.getFilters().add(withUser);
              context.setAuthenticator(
                  new BasicAuthenticator("shop") {
                    @Override
                    public boolean checkCredentials(String user, String password) {
                      return password.equals("right");
                    }
                  });
            })) {
      String credentials = Base64.getEncoder().encodeToString("ada:right".getBytes(UTF_8));
      assertThat(site.get("/", "x-request-id: A", "authorization: Basic " + credentials).body())
          .isEqualTo("ada A");
      Reply refused = site.get("/", "x-request-id: B");
      assertThat(refused.status() + " " + refused.ids()).isEqualTo("401 [B]");
    }
  }
}
