package dev.throughline.spring;

import dev.throughline.TraceConfig;
import dev.throughline.logging.LevelOverrides;
import dev.throughline.spring.internal.actuator.LevelsEndpoint;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;

/** The ways to get DEBUG for one request without a deploy. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(LevelOverrides.class)
final class LevelsPart {
  LevelsPart() {}

  @Bean
  @Lazy(false)
  DisposableBean throughlineDebugField() {
    TraceConfig config = TraceConfig.defaults();
    if (config.debugField() == null) {
      return () -> {};
    }
    LevelOverrides.useDebugField(config);
    return () -> LevelOverrides.useDebugField(null);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass({LevelOverrides.class, ConditionalOnAvailableEndpoint.class})
  static final class Actuator {
    @Bean
    @ConditionalOnAvailableEndpoint
    LevelsEndpoint throughlineLevelsEndpoint() {
      return new LevelsEndpoint();
    }
  }
}
