package dev.throughline.spring;

import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Without Logback, {@link LogStorePart} cannot be loaded, and would be left out in silence. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnMissingClass("ch.qos.logback.classic.LoggerContext")
@ConditionalOnSwitch(Switch.LOG_STORE)
final class LogStoreRefusal {
  static final String REASON =
      "The log store needs Logback, and SLF4J is bound to another back end";

  LogStoreRefusal() {}

  @Bean
  static BeanFactoryPostProcessor throughlineLogStoreRefusal() {
    return beans -> {
      throw new InvalidConfigurationPropertyValueException(Switch.LOG_STORE.key(), "true", REASON);
    };
  }
}
