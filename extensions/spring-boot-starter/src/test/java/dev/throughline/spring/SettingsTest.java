package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.TraceConfig;
import dev.throughline.fixtures.Seen;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.core.RoutingKafkaTemplate;

class SettingsTest {
  @Test
  void eachPartHasASwitchAndTheSettingsEndWithTheApplication() throws Exception {
    String header = TraceConfig.defaults().header();
    try (App app =
        App.start(
            "servlet",
            List.of(MvcApp.class),
            "throughline.header=X-Trace",
            "throughline.threads.enabled=false",
            "throughline.kafka.enabled=false")) {
      HttpResponse<String> reply = app.get("/callable", "A");
      assertThat(reply.body()).isEqualTo(Seen.NONE);
      assertThat(reply.headers().allValues("x-trace")).hasSize(1);
      assertThat(app.context().containsBean("throughlineKafka")).isFalse();
      assertThat(app.context().containsBean("throughlineRabbit")).isTrue();
    }
    assertThat(TraceConfig.defaults().header()).isEqualTo(header);
  }

  @Test
  void whenDisabledNothingIsInstalled() {
    try (App app = App.start("none", List.of(), "throughline.enabled=false")) {
      assertThat(app.context().getBeanDefinitionNames())
          .noneMatch(name -> name.startsWith("throughline"));
      assertThat(app.context().getEnvironment().getProperty("logging.pattern.correlation", ""))
          .doesNotContain("requestId");
    }
  }

  static class Routing {
    @Bean
    RoutingKafkaTemplate routing() {
      return new RoutingKafkaTemplate(Map.of());
    }
  }

  @Test
  void aTemplateWithoutOneFactoryStillStarts() {
    try (App app = App.start("none", List.of(Routing.class))) {
      assertThat(app.context().isRunning()).isTrue();
    }
  }

  @Test
  void aSwitchThatIsNeitherOnNorOffStopsStartUp() {
    assertThatThrownBy(() -> App.start("none", List.of(), "throughline.kafka.enabled=of"))
        .hasRootCauseInstanceOf(InvalidConfigurationPropertyValueException.class)
        .hasStackTraceContaining("throughline.kafka.enabled");
  }
}
