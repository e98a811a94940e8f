package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.logging.LevelOverrides;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

class LevelsTest {
  private static final String PATH = "/actuator/throughlinelevels";
  private static final String EXPOSE = "management.endpoints.web.exposure.include=";
  private static final String FOR_A = "{\"field\":\"requestId\",\"value\":\"A\"}";

  private final HttpClient client = HttpClient.newHttpClient();

  /** An application that asks its operators for no CSRF token. */
  static class Open {
    @Bean
    SecurityFilterChain security(HttpSecurity http) throws Exception {
      return http.csrf(csrf -> csrf.disable()).build();
    }
  }

  @AfterEach
  void clear() {
    LevelOverrides.clear();
  }

  @Test
  void anOperatorSetsListsAndRemovesAnOverride() throws Exception {
    try (App app = App.start("servlet", List.of(Open.class), EXPOSE + "throughlinelevels")) {
      assertThat(send(app, "POST", "", "{\"feild\":\"requestId\"}")).isEqualTo(400);
      assertThat(send(app, "POST", "", FOR_A)).isEqualTo(200);
      assertThat(app.get(PATH, "B").body()).contains("DEBUG where requestId=A until");
      assertThat(List.of("A", "B")).filteredOn(LevelsTest::isDebugged).containsExactly("A");

      assertThat(send(app, "DELETE", "?field=requestId&value=A", "")).isEqualTo(200);
      assertThat(isDebugged("A")).isFalse();
    }
  }

  @Test
  void exposingTheReportDoesNotExposeIt() throws Exception {
    try (App app = App.start("servlet", List.of(Open.class), EXPOSE + "throughline")) {
      assertThat(send(app, "POST", "", FOR_A)).isEqualTo(404);
      assertThat(isDebugged("A")).isFalse();
    }
  }

  @Test
  void theSettingAloneMakesAFieldTurnDebugOn() {
    try (App app = App.start("none", List.of(), "throughline.debug-field=debug=x-debug");
        Scope scope =
            Propagator.of("map", Carrier.forMap()).extract(Map.of("x-debug", "true")).open()) {
      assertThat(LoggerFactory.getLogger("shop").isDebugEnabled()).isTrue();
    }
  }

  private static boolean isDebugged(String id) {
    return Trace.callWithId(id, () -> LoggerFactory.getLogger("shop").isDebugEnabled());
  }

  private int send(App app, String method, String query, String body) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(app.url(PATH + query)))
            .header("content-type", "application/json")
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build();
    return client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
  }
}
