package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.TraceConfig;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.web.context.support.StandardServletEnvironment;

/** The starter's property names in 0.1.0 and 0.2.0. None may be changed or removed. */
class ReleasedNamesTest {
  @ParameterizedTest
  @CsvSource({
    "throughline.enabled, throughlineSettings, true",
    "throughline.web.enabled, throughlineServletFilter, true",
    "throughline.http-client.enabled, throughlineRestClients, true",
    "throughline.http-client.enabled, throughlineWebClients, true",
    "throughline.threads.enabled, throughlineExecutors, true",
    "throughline.reactor.enabled, throughlineReactor, true",
    "throughline.grpc.enabled, throughlineServerInterceptor, true",
    "throughline.kafka.enabled, throughlineKafka, true",
    "throughline.rabbitmq.enabled, throughlineRabbit, true",
    "throughline.request-logging.enabled, throughlineAccessLog, false",
    "throughline.error-codes.enabled, throughlineProblems, false"
  })
  void aSwitchKeepsItsNameAndItsDefault(String key, String bean, boolean byDefault) {
    assertThat(hasBean(bean, Map.of())).isEqualTo(byDefault);
    assertThat(hasBean(bean, Map.of(key, String.valueOf(!byDefault)))).isEqualTo(!byDefault);
  }

  private static boolean hasBean(String bean, Map<String, Object> properties) {
    var environment = new StandardServletEnvironment();
    environment.getPropertySources().addFirst(new MapPropertySource("given", properties));
    try (var context = new AnnotationConfigApplicationContext()) {
      context.setEnvironment(environment);
      context.register(ThroughlineAutoConfiguration.class);
      context.refresh();
      return context.containsBean(bean);
    }
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void theLoggingSwitchKeepsItsName(boolean on) {
    try (var context = start("throughline.logging.enabled=" + on)) {
      String pattern = context.getEnvironment().getProperty("logging.pattern.correlation", "");
      assertThat(pattern.contains("%X{requestId}")).isEqualTo(on);
    }
  }

  @Test
  void theLogStoreKeepsItsSwitchAndIsOffByDefault(@TempDir Path folder) {
    String file = folder.resolve("logs.sqlite").toString();
    assertThat(hasBean("throughlineLogStore", Map.of("LOG_STORE", file))).isFalse();
    assertThat(
            hasBean(
                "throughlineLogStore",
                Map.of("LOG_STORE", file, "throughline.log-store.enabled", "true")))
        .isTrue();
    assertThat(Path.of(file)).exists();
  }

  @Test
  void theCoresKeysAreBoundUnderTheirOwnNames() {
    try (var context = start("throughline.also-read[0]=b3", "throughline.hop-header=x-step")) {
      assertThat(TraceConfig.defaults().alsoRead()).isEqualTo(List.of("b3"));
      assertThat(TraceConfig.defaults().hopHeader()).isEqualTo("x-step");
    }
  }

  private static ConfigurableApplicationContext start(String... properties) {
    return new SpringApplicationBuilder(ThroughlineAutoConfiguration.class)
        .web(WebApplicationType.NONE)
        .properties("spring.main.banner-mode=off")
        .properties(properties)
        .run();
  }
}
