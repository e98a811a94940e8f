package dev.throughline.spring;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.Seen;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

class WebFluxTest {
  private static App app;

  @RestController
  static class Pages {
    private final WebClient client;
    private final Environment environment;

    Pages(WebClient.Builder client, Environment environment) {
      this.client = client.build();
      this.environment = environment;
    }

    @Bean
    SecurityWebFilterChain security(ServerHttpSecurity http) {
      return http.authorizeExchange(
              paths -> paths.pathMatchers("/secret").authenticated().anyExchange().permitAll())
          .httpBasic(Customizer.withDefaults())
          .build();
    }

    @Bean
    Hops hops() {
      return new Hops();
    }

    @Bean
    WebFilter ownFilter() {
      return (exchange, chain) -> {
        exchange.getResponse().getHeaders().set("x-filter-saw", Seen.id());
        return chain.filter(exchange);
      };
    }

    /** The id, if every operator on every thread saw the same one. */
    @GetMapping("/hops")
    Mono<String> hopsBetweenThreads() {
      return Mono.fromCallable(Seen::id)
          .subscribeOn(Schedulers.boundedElastic())
          .map(Pages::ifCurrent)
          .flatMapMany(id -> Flux.just(id, id, id))
          .publishOn(Schedulers.parallel())
          .map(Pages::ifCurrent)
          .last()
          .delayElement(Duration.ofMillis(5))
          .map(Pages::ifCurrent);
    }

    @GetMapping("/relay")
    Mono<String> relay() {
      String url = "http://127.0.0.1:" + environment.getProperty("local.server.port") + "/hops";
      return client.get().uri(url).retrieve().bodyToMono(String.class).map(Pages::ifCurrent);
    }

    @GetMapping("/fails")
    Mono<String> fails(ServerHttpResponse response) {
      response.getHeaders().set("ETag", "\"1\"");
      response.getHeaders().set("Cache-Control", "no-store");
      return Mono.delay(Duration.ofMillis(1)).then(Mono.error(new IllegalStateException()));
    }

    private static String ifCurrent(String id) {
      return id.equals(Seen.id()) ? id : id + " became " + Seen.id();
    }
  }

  @BeforeAll
  static void start() {
    // Both servers are on the class path, and most WebFlux applications run on Netty.
    app =
        App.start(
            "reactive",
            List.of(Pages.class),
            "management.server.port=0",
            "management.server.address=127.0.0.1",
            "spring.autoconfigure.exclude=org.springframework.boot.tomcat.autoconfigure.reactive.TomcatReactiveWebServerAutoConfiguration,"
                + "org.springframework.boot.tomcat.autoconfigure.actuate.web.server.TomcatReactiveManagementContextAutoConfiguration");
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @Test
  void twoThousandRequestsKeepTheirIdsAcrossSchedulers() throws Exception {
    assertThat(app.flood("/hops", 2000)).isEmpty();
  }

  @Test
  void webClientCarriesTheIdThereAndBack() throws Exception {
    assertThat(app.flood("/relay", 50)).isEmpty();
  }

  @Test
  void theApplicationsFilterHasTheId() throws Exception {
    assertThat(app.get("/hops", "A").headers().allValues("x-filter-saw")).containsExactly("A");
  }

  @Test
  void theActuatorsOwnPortHasTheId() throws Exception {
    ManagementPortTest.assertHasTheId(app);
  }

  @ParameterizedTest
  @CsvSource({"/secret, 401, OK", "/missing, 404, OK", "/fails, 500, FAILED"})
  void anErrorHasTheId(String path, int status, String outcome) throws Exception {
    HttpResponse<String> reply = app.get(path, "E" + status);
    assertThat(reply.statusCode()).isEqualTo(status);
    assertThat(reply.headers().allValues("x-request-id")).containsExactly("E" + status);
    // Spring Security's own 401 has no body here.
    assertThat(reply.body()).contains(status == 401 ? "" : "\"requestId\":\"E" + status + "\"");
    await().until(() -> app.bean(Hops.class).outcomes().contains("E" + status + " " + outcome));
  }
}
