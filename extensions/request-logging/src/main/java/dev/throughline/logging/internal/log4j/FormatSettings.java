package dev.throughline.logging.internal.log4j;

import dev.throughline.logging.LineFormat;
import java.util.function.Consumer;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.lookup.StrSubstitutor;
import org.apache.logging.log4j.status.StatusLogger;

/** Reads a format from Log4j2's properties, then system properties, then the environment. */
final class FormatSettings {
  private FormatSettings() {}

  static LineFormat of(Configuration configuration) {
    LineFormat format = new LineFormat();
    give(configuration, "SERVICE_NAME", format::setService);
    give(configuration, "LOG_MASK_NAMES", format::setMaskNames);
    give(configuration, "LOG_MASK_WITH", format::setMaskWith);
    give(configuration, "LOG_MASK_RULE", format::setMaskRule);
    return format;
  }

  private static void give(Configuration configuration, String name, Consumer<String> setter) {
    StrSubstitutor lookups = configuration.getStrSubstitutor();
    String own = lookups.getVariableResolver().lookup(name);
    String value =
        own == null ? System.getProperty(name, System.getenv(name)) : lookups.replace(own);
    if (value == null) {
      return;
    }
    try {
      setter.accept(value);
    } catch (IllegalArgumentException e) {
      StatusLogger.getLogger()
          .error(
              "A logging setting is bad. {} Until then, every message and value is hidden.",
              e.getMessage());
    }
  }
}
