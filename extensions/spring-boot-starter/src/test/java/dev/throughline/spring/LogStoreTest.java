package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.store.LogStore;
import dev.throughline.store.RequestQuery;
import dev.throughline.store.RequestSummary;
import dev.throughline.store.StoredHop;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogStoreTest {
  private static final String ON = "throughline.log-store.enabled=true";

  @Test
  void requestsAreKeptUnderTheApplicationsNameAndHealthChecksAreNot(@TempDir Path folder)
      throws Exception {
    Path file = folder.resolve("logs.sqlite");
    try (App app =
        App.start(
            "servlet",
            List.of(MvcApp.class),
            ON,
            "LOG_STORE=" + file,
            "spring.application.name=orders",
            "management.health.defaults.enabled=false")) {
      assertThat(app.get("/actuator/health", "probe").statusCode()).isEqualTo(200);
      app.get("/id", "A");
    }
    try (LogStore store = LogStore.open(file)) {
      assertThat(store.requests(RequestQuery.recent()))
          .extracting(RequestSummary::id)
          .containsExactly("A");
      assertThat(store.request("A").hops())
          .extracting(StoredHop::service)
          .containsExactly("orders");
    }
  }

  @Test
  void aBadSettingStopsStartUp() {
    assertThatThrownBy(() -> App.start("none", List.of(), ON, "LOG_STORE_QUEUE=many").close())
        .hasStackTraceContaining("queueSize must be a number");
  }
}
