package dev.throughline.frameworks.edge;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import dev.throughline.Diagnostics;
import dev.throughline.Trace;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.cloud.gateway.server.mvc.filter.FilterAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.web.server.WebFilter;

/** Both of Spring Cloud's gateways, beside a tracer that lists our header as a field of its own. */
class GatewayTrial {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String ID = "x-request-id";

  /** The MVC gateway's own switch does not turn these off. */
  private static final String MVC_FILTERS = FilterAutoConfiguration.class.getName();

  private static volatile String logged;
  private volatile Headers sent;
  private String gateway;

  @EnableAutoConfiguration
  static class Edge {
    @Bean
    WebFilter reactiveLogin() {
      return (exchange, chain) -> {
        logIn(exchange.getRequest().getHeaders().getFirst("rename"));
        return chain.filter(exchange);
      };
    }

    @Bean
    Filter servletLogin() {
      return (request, response, chain) -> {
        logIn(((HttpServletRequest) request).getHeader("rename"));
        chain.doFilter(request, response);
      };
    }

    private static void logIn(String newId) {
      if (newId != null) {
        Trace.setId(newId);
      }
      Trace.put("tenant", "verified");
      logged = Trace.currentId();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "reactive,true,false",
    "reactive,false,true",
    "servlet,true,false",
    "servlet,false,false",
    "servlet,false,true"
  })
  void itSendsOnTheIdThatItLogsAndReturns(String type, boolean trusts, boolean traced)
      throws Exception {
    HttpServer service =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    service.createContext(
        "/",
        exchange -> {
          sent = exchange.getRequestHeaders();
          exchange.getResponseHeaders().add(ID, "the-services");
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
    service.start();
    try (var app = start(type, trusts, traced, service.getAddress().getPort())) {
      gateway = "http://127.0.0.1:" + app.getEnvironment().getProperty("local.server.port");
      long before = Diagnostics.counts().getOrDefault("http.sent.in-request", 0L);
      get("/listed");
      assertThat(sent.get(ID)).containsExactly(logged);
      assertThat(Diagnostics.counts()).containsEntry("http.sent.in-request", before + 1);

      get("/listed", ID, "peers", "baggage", "tenant=claimed,other=kept");
      assertThat(logged.equals("peers")).isEqualTo(trusts);
      assertThat(sent.get(ID)).containsExactly(logged);
      assertThat(sent.get("baggage").toString())
          .contains("tenant=verified")
          .doesNotContain("claimed");
      if (!trusts) {
        assertThat(sent.values().toString()).doesNotContain("peers");
      }

      get("/unlisted");
      assertThat(sent.keySet()).doesNotContain("X-request-id", "Baggage");
      // On MVC the tracer writes after us, and for an unlisted host we do not look again.
      if (!trusts && !(traced && type.equals("servlet"))) {
        get("/unlisted", ID, "peers", "baggage", "other=kept");
        assertThat(sent.values().toString()).doesNotContain("peers");
      }
      if (!traced) {
        get("/listed", ID, "peers", "rename", "renamed");
        assertThat(sent.get(ID)).containsExactly("renamed");
      }
    } finally {
      service.stop(0);
    }
  }

  private void get(String path, String... headers) throws Exception {
    var request = HttpRequest.newBuilder(URI.create(gateway + path));
    if (headers.length > 0) {
      request.headers(headers);
    }
    var reply = CLIENT.send(request.build(), HttpResponse.BodyHandlers.discarding());
    assertThat(reply.statusCode()).isEqualTo(200);
    assertThat(reply.headers().allValues(ID)).containsExactly(logged);
  }

  private static ConfigurableApplicationContext start(
      String type, boolean trusts, boolean traced, int port) {
    boolean reactive = type.equals("reactive");
    String prefix = "spring.cloud.gateway.server.";
    String routes = prefix + (reactive ? "webflux" : "webmvc") + ".routes";
    return new SpringApplicationBuilder(Edge.class)
        .properties(
            "spring.main.web-application-type=" + type,
            "spring.main.banner-mode=off",
            "server.address=127.0.0.1",
            "server.port=0",
            "spring.grpc.server.enabled=false",
            "spring.cloud.compatibility-verifier.enabled=false",
            prefix + "webflux.enabled=" + reactive,
            prefix + "webmvc.enabled=" + !reactive,
            "spring.autoconfigure.exclude=" + (reactive ? MVC_FILTERS : ""),
            "management.tracing.baggage.remote-fields=" + (traced ? ID : "other"),
            "throughline.trust-inbound=" + trusts,
            "throughline.fields=tenant",
            "throughline.hosts=127.0.0.1",
            routes + "[0].id=listed",
            routes + "[0].uri=http://127.0.0.1:" + port,
            routes + "[0].predicates[0]=Path=/listed",
            routes + "[1].id=unlisted",
            routes + "[1].uri=http://localhost:" + port,
            routes + "[1].predicates[0]=Path=/unlisted")
        .run();
  }
}
