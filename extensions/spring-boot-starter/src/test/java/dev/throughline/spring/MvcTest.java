package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

class MvcTest {
  private static App app;

  @BeforeAll
  static void start() {
    app =
        App.start(
            "servlet",
            List.of(MvcApp.class),
            "throughline.hosts[0]=127.0.0.1",
            "throughline.idPrefix=web-");
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/id", "/callable"})
  void handlersAndAsyncResultsHaveTheId(String path) throws Exception {
    HttpResponse<String> reply = app.get(path, "A");
    assertThat(reply.body()).isEqualTo("A");
    assertThat(reply.headers().allValues("x-request-id")).containsExactly("A");
    assertThat(app.get(path, "<b>").body()).startsWith("web-");
  }

  @ParameterizedTest
  @CsvSource({"/secret, 401", "/missing, 404", "/fails, 500"})
  void anErrorHasTheIdInItsHeaderAndInBootsBody(String path, int status) throws Exception {
    HttpResponse<String> reply = app.get(path, "A");
    assertThat(reply.statusCode()).isEqualTo(status);
    assertThat(reply.headers().allValues("x-request-id")).containsExactly("A");
    assertThat(reply.body()).contains("\"requestId\":\"A\"", "\"status\":" + status);
  }

  @Test
  @SuppressWarnings("removal")
  void bootsClientsSendOurIdAndTheTracersToListedHostsOnly() throws Exception {
    Object templates = app.context().getBean("restTemplateBuilder");
    RestTemplate template =
        (RestTemplate) templates.getClass().getMethod("build").invoke(templates);
    List<UnaryOperator<String>> clients =
        List.of(
            url ->
                app.bean(RestClient.Builder.class)
                    .build()
                    .get()
                    .uri(url)
                    .retrieve()
                    .body(String.class),
            url -> template.getForObject(url, String.class),
            url ->
                app.bean(WebClient.Builder.class)
                    .build()
                    .get()
                    .uri(url)
                    .retrieve()
                    .bodyToMono(String.class)
                    .block());
    for (UnaryOperator<String> client : clients) {
      try (Scope a = Trace.open("A")) {
        Observation.createNotStarted("test", app.bean(ObservationRegistry.class))
            .observe(
                () -> {
                  assertThat(client.apply(app.url("/headers"))).isEqualTo("A true");
                  assertThat(client.apply(app.url("/headers").replace("127.0.0.1", "localhost")))
                      .isEqualTo("null true");
                });
      }
    }
  }
}
