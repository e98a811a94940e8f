package dev.throughline.spring;

import dev.throughline.logging.AccessLog;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.ConfigurableEnvironment;

/**
 * The access log. {@link LogPatternListener} chooses the JSON console, which must happen earlier.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(AccessLog.class)
@ConditionalOnSwitch(Switch.REQUEST_LOGGING)
final class RequestLoggingPart {
  RequestLoggingPart(ConfigurableEnvironment environment) {
    if (JsonConsole.lacksLayout(environment)) {
      LoggerFactory.getLogger(RequestLoggingPart.class)
          .warn(
              "Log lines are neither JSON nor masked: on Log4j2, that needs the dependency log4j-layout-template-json.");
    }
  }

  @Bean
  @ConditionalOnMissingBean
  AccessLog throughlineAccessLog() {
    return new AccessLog();
  }
}
