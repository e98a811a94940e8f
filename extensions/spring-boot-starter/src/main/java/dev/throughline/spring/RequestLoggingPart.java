package dev.throughline.spring;

import dev.throughline.logging.AccessLog;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * The access log. {@link LogPatternListener} chooses the JSON console, which must happen earlier.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(AccessLog.class)
@ConditionalOnSwitch(Switch.REQUEST_LOGGING)
final class RequestLoggingPart {
  RequestLoggingPart() {}

  @Bean
  @ConditionalOnMissingBean
  AccessLog throughlineAccessLog() {
    return new AccessLog();
  }
}
