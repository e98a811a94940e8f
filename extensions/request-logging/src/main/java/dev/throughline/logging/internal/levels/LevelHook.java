package dev.throughline.logging.internal.levels;

import java.util.function.BiPredicate;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** A filter ahead of a back end's level check, which outlasts a reload of the configuration. */
public interface LevelHook {
  /** Puts the filter in the path of every log call, or takes it out. */
  void setActive(boolean active);

  /** Returns whether SLF4J is bound to Logback, which need not be on the class path. */
  static boolean isOnLogback() {
    return isBoundTo("ch.qos.logback.");
  }

  /**
   * Returns a hook that lets a call through if {@code wanted} accepts its logger and level.
   *
   * @throws IllegalStateException if SLF4J is bound to neither back end
   */
  static LevelHook of(BiPredicate<String, Level> wanted) {
    if (isOnLogback()) {
      return LogbackHook.of(wanted);
    }
    if (isBoundTo("org.apache.logging.slf4j.")) {
      return Log4jHook.of(wanted);
    }
    throw new IllegalStateException("Level overrides need SLF4J to be bound to Logback or Log4j2");
  }

  private static boolean isBoundTo(String prefix) {
    return LoggerFactory.getILoggerFactory().getClass().getName().startsWith(prefix);
  }
}
