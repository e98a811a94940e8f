package dev.throughline.spring;

import dev.throughline.TraceConfig;
import java.util.Map;
import java.util.Objects;
import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.boot.context.logging.LoggingApplicationListener;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.ApplicationListener;
import org.springframework.core.Ordered;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.PropertySource;

/** Puts the id in the slot that Boot's default log lines keep for correlation ids. */
public final class LogPatternListener
    implements ApplicationListener<ApplicationEnvironmentPreparedEvent>, Ordered {
  private static final String PATTERN = "logging.pattern.correlation";
  private static final String TRACING_DEFAULTS = "logCorrelation";

  /** Boot calls this. */
  public LogPatternListener() {}

  /** After the configuration files are read, and before logging starts. */
  @Override
  public int getOrder() {
    return LoggingApplicationListener.DEFAULT_ORDER - 1;
  }

  @Override
  public void onApplicationEvent(ApplicationEnvironmentPreparedEvent event) {
    ConfigurableEnvironment environment = event.getEnvironment();
    String key;
    try {
      if (!Switch.ALL.isOn(environment) || !Switch.LOGGING.isOn(environment)) {
        return;
      }
      if (Switch.REQUEST_LOGGING.isOn(environment)) {
        JsonConsole.use(environment);
      }
      String given = Binder.get(environment).bind("throughline.mdc-key", String.class).orElse(null);
      key =
          TraceConfig.from(given == null ? Map.of() : Map.of("throughline.mdc-key", given))
              .mdcKey();
    } catch (IllegalArgumentException
        | InvalidConfigurationPropertyValueException reportedOnceLoggingHasStarted) {
      return;
    }
    // Micrometer Tracing's default shares the slot; the user's own pattern comes before both.
    MutablePropertySources sources = environment.getPropertySources();
    PropertySource<?> tracing = sources.get(TRACING_DEFAULTS);
    boolean traced = "true".equals(environment.getProperty("logging.expect-correlation-id"));
    Object theirs = tracing == null ? null : tracing.getProperty(PATTERN);
    String pattern =
        "[%X{" + key + "}] " + (traced ? Objects.toString(theirs, "%correlationId") : "");
    PropertySource<?> ours = new MapPropertySource("throughline", Map.of(PATTERN, pattern));
    if (tracing == null) {
      sources.addLast(ours);
    } else {
      sources.addBefore(TRACING_DEFAULTS, ours);
    }
  }
}
