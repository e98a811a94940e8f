package dev.throughline.spring;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.io.ClassPathResource;

/**
 * Gives Boot the JSON set-up that suits its back end, and only in place of Boot's default: a file
 * of the user's stays in charge.
 */
final class JsonConsole {
  private JsonConsole() {}

  static void use(ConfigurableEnvironment environment) {
    if (!exists("dev/throughline/logging/json-console.xml")) {
      return;
    }
    if (isBoundTo("ch.qos.logback.") && !exists("logback.xml") && !exists("logback-spring.xml")) {
      choose(environment, "json-console.xml");
    } else if (isOnLog4j() && hasJsonLayout() && !hasLog4jFile(environment)) {
      choose(environment, "log4j2-json-console.xml");
    }
  }

  /** Whether the lines of a Log4j2 application stay Boot's own for want of a jar. */
  static boolean lacksLayout(ConfigurableEnvironment environment) {
    return isOnLog4j()
        && !hasJsonLayout()
        && !hasLog4jFile(environment)
        && !environment.containsProperty("logging.config");
  }

  private static boolean isOnLog4j() {
    return isBoundTo("org.apache.logging.slf4j.");
  }

  private static boolean hasJsonLayout() {
    return exists("org/apache/logging/log4j/layout/template/json/JsonTemplateLayout.class");
  }

  private static boolean hasLog4jFile(ConfigurableEnvironment environment) {
    for (String name : List.of("log4j2", "log4j2-spring", "log4j2-test", "log4j2-test-spring")) {
      if (Stream.of(".xml", ".properties", ".yaml", ".yml", ".json", ".jsn")
          .anyMatch(ending -> exists(name + ending))) {
        return true;
      }
    }
    return Stream.of(
            "log4j2.configurationFile", "log4j.configurationFile", "LOG4J_CONFIGURATION_FILE")
        .anyMatch(environment::containsProperty);
  }

  private static void choose(ConfigurableEnvironment environment, String file) {
    environment
        .getPropertySources()
        .addLast(
            new MapPropertySource(
                "throughlineJson",
                Map.of("logging.config", "classpath:dev/throughline/spring/" + file)));
  }

  private static boolean isBoundTo(String prefix) {
    return LoggerFactory.getILoggerFactory().getClass().getName().startsWith(prefix);
  }

  private static boolean exists(String resource) {
    return new ClassPathResource(resource).exists();
  }
}
