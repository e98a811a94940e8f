package dev.throughline.logging;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import dev.throughline.internal.versions.Requirement;
import java.util.function.Function;

/** What this module needs of Logback, part by part, since some previews of 1.3 have only some. */
final class LogbackNeeds {
  static final Requirement KEY_VALUES =
      Requirement.probe(
          "Logback", "1.3", () -> (Function<ILoggingEvent, ?>) ILoggingEvent::getKeyValuePairs);

  static final Requirement INSTANTS =
      Requirement.probe(
          "Logback", "1.3", () -> (Function<ILoggingEvent, ?>) ILoggingEvent::getInstant);

  static final Requirement SLF4J_LEVELS =
      Requirement.probe(
          "Logback", "1.3", () -> (Function<org.slf4j.event.Level, ?>) Level::convertAnSLF4JLevel);

  private LogbackNeeds() {}
}
