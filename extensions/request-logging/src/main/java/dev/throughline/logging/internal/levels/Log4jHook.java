package dev.throughline.logging.internal.levels;

import java.util.function.BiPredicate;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Marker;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.filter.AbstractFilter;
import org.apache.logging.log4j.message.Message;
import org.jspecify.annotations.Nullable;

/**
 * A filter of the whole configuration, the only kind that Log4j2 asks before a logger's level. A
 * reload makes a new configuration, so the filter moves to that.
 */
final class Log4jHook implements LevelHook {
  private final LoggerContext log4j;
  private final Filter filter;
  private boolean active;
  private @Nullable Configuration filtered;

  private Log4jHook(LoggerContext log4j, BiPredicate<String, org.slf4j.event.Level> wanted) {
    this.log4j = log4j;
    this.filter = new Filter(wanted);
  }

  static LevelHook of(BiPredicate<String, org.slf4j.event.Level> wanted) {
    if (!(LogManager.getContext(false) instanceof LoggerContext log4j)) {
      throw new IllegalStateException("Level overrides need log4j-core behind Log4j2's API");
    }
    Log4jHook hook = new Log4jHook(log4j, wanted);
    log4j.addPropertyChangeListener(change -> hook.follow());
    return hook;
  }

  @Override
  public synchronized void setActive(boolean active) {
    this.active = active;
    follow();
  }

  @SuppressWarnings("ReferenceEquality")
  private synchronized void follow() {
    Configuration current = active ? log4j.getConfiguration() : null;
    if (current == filtered) {
      return;
    }
    if (filtered != null) {
      filtered.removeFilter(filter);
    }
    if (current != null) {
      current.addFilter(filter);
    }
    filtered = current;
  }

  /** The overloads that are not here forward to the one with variable arguments. */
  private static final class Filter extends AbstractFilter {
    private final BiPredicate<String, org.slf4j.event.Level> wanted;

    Filter(BiPredicate<String, org.slf4j.event.Level> wanted) {
      this.wanted = wanted;
    }

    @Override
    public Result filter(Logger logger, Level level, Marker marker, Message text, Throwable e) {
      return decide(logger, level);
    }

    @Override
    public Result filter(Logger logger, Level level, Marker marker, Object text, Throwable e) {
      return decide(logger, level);
    }

    @Override
    public Result filter(Logger logger, Level level, Marker marker, String text, Object... values) {
      return decide(logger, level);
    }

    private Result decide(Logger logger, Level level) {
      return wanted.test(logger.getName(), inSlf4j(level)) ? Result.ACCEPT : Result.NEUTRAL;
    }

    private static org.slf4j.event.Level inSlf4j(Level level) {
      if (level.isMoreSpecificThan(Level.ERROR)) {
        return org.slf4j.event.Level.ERROR;
      }
      if (level.isMoreSpecificThan(Level.WARN)) {
        return org.slf4j.event.Level.WARN;
      }
      if (level.isMoreSpecificThan(Level.INFO)) {
        return org.slf4j.event.Level.INFO;
      }
      return level.isMoreSpecificThan(Level.DEBUG)
          ? org.slf4j.event.Level.DEBUG
          : org.slf4j.event.Level.TRACE;
    }
  }
}
