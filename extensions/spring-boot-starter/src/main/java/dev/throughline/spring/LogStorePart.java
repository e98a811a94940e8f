package dev.throughline.spring;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.core.status.Status;
import dev.throughline.logging.LineFormat;
import dev.throughline.store.StoreAppender;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;

/** The log store, beside whatever appenders the application has. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(StoreAppender.class)
@ConditionalOnSwitch(Switch.LOG_STORE)
final class LogStorePart {
  private static final String SWITCH = Switch.LOG_STORE.key();

  /** The name that the store's Logback include gives its appender. */
  private static final String NAME = "STORE";

  LogStorePart() {}

  @Bean
  @Lazy(false)
  DisposableBean throughlineLogStore(Environment environment) {
    if (!(LoggerFactory.getILoggerFactory() instanceof LoggerContext logback)) {
      throw new InvalidConfigurationPropertyValueException(SWITCH, "true", LogStoreRefusal.REASON);
    }
    Logger root = logback.getLogger(Logger.ROOT_LOGGER_NAME);
    if (root.getAppender(NAME) instanceof StoreAppender) {
      return () -> {};
    }
    StoreAppender store = configured(environment);
    store.setName(NAME);
    store.setContext(logback);
    store.start();
    if (!store.isStarted()) {
      throw new InvalidConfigurationPropertyValueException(
          SWITCH,
          "true",
          logback.getStatusManager().getCopyOfStatusList().stream()
              .filter(status -> store.equals(status.getOrigin()))
              .map(Status::getMessage)
              .collect(Collectors.joining(" ")));
    }
    root.addAppender(store);
    return () -> {
      root.detachAppender(store);
      store.stop();
    };
  }

  private static StoreAppender configured(Environment environment) {
    LineFormat format = new LineFormat();
    give(environment, "spring.application.name", format::setService);
    give(environment, "LOG_MASK_NAMES", format::setMaskNames);
    give(environment, "LOG_MASK_WITH", format::setMaskWith);
    give(environment, "LOG_MASK_RULE", format::setMaskRule);
    StoreAppender store = new StoreAppender();
    store.setFormat(format);
    give(environment, "LOG_STORE", store::setFile);
    give(environment, "LOG_STORE_AGE", store::setMaxAge);
    give(environment, "LOG_STORE_SIZE", store::setMaxSize);
    give(environment, "LOG_STORE_QUEUE", store::setQueueSize);
    store.setIgnore(environment.getProperty("LOG_STORE_IGNORE", healthChecks(environment)));
    return store;
  }

  /** The leading star stands for a context path. */
  private static String healthChecks(Environment environment) {
    String base = environment.getProperty("management.endpoints.web.base-path", "/actuator");
    String name = environment.getProperty("management.endpoints.web.path-mapping.health", "health");
    String health = ("*/" + base + "/" + name).replaceAll("/+", "/");
    return String.join(
        ",", health, health + "/*", "*/livez", "*/readyz", "grpc.health.v1.Health/*");
  }

  private static void give(Environment environment, String key, Consumer<String> setter) {
    Optional.ofNullable(environment.getProperty(key)).ifPresent(setter);
  }
}
