package dev.throughline.spring;

import dev.throughline.HopListener;
import dev.throughline.IdGenerator;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.ConfigurableEnvironment;

/**
 * Installs the {@code throughline.*} settings, and each part whose library is present.
 *
 * <p>One jar serves Boot 3 and 4, which keep their customizers in different packages. So the parts
 * work on the Spring projects' own beans instead, and add to what is already set on them.
 */
@AutoConfiguration
@ConditionalOnSwitch(Switch.ALL)
@Import({
  ServletPart.class,
  WebFluxPart.class,
  HttpClientPart.class,
  WebClientPart.class,
  FeignPart.class,
  ThreadsPart.class,
  ReactorPart.class,
  Resilience4jPart.class,
  GrpcPart.class,
  KafkaPart.class,
  RabbitPart.class,
  JmsPart.class,
  RequestLoggingPart.class,
  LogStorePart.class,
  LogStoreRefusal.class,
  LevelsPart.class,
  ErrorCodesPart.class,
  DiagnosticsPart.class
})
public final class ThroughlineAutoConfiguration {
  ThroughlineAutoConfiguration() {}

  @Bean
  static InstalledSettings throughlineSettings(ConfigurableEnvironment environment) {
    return new InstalledSettings(environment);
  }

  @Bean
  SettingBeans throughlineSettingBeans(
      InstalledSettings settings,
      ObjectProvider<IdGenerator> generator,
      ObjectProvider<HopListener> listeners) {
    return new SettingBeans(settings, generator, listeners);
  }
}
