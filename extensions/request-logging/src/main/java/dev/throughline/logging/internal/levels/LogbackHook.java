package dev.throughline.logging.internal.levels;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.LoggerContextListener;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.spi.FilterReply;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;

/** A turbo filter, which puts itself back after a reload. */
final class LogbackHook extends TurboFilter implements LevelHook, LoggerContextListener {
  private final LoggerContext logback = (LoggerContext) LoggerFactory.getILoggerFactory();
  private final BiPredicate<String, org.slf4j.event.Level> wanted;
  private boolean active;

  private LogbackHook(BiPredicate<String, org.slf4j.event.Level> wanted) {
    this.wanted = wanted;
  }

  static LevelHook of(BiPredicate<String, org.slf4j.event.Level> wanted) {
    return new LogbackHook(wanted);
  }

  @Override
  public synchronized void setActive(boolean active) {
    this.active = active;
    if (!active) {
      logback.getTurboFilterList().remove(this);
      return;
    }
    logback.getTurboFilterList().addIfAbsent(this);
    if (!logback.getCopyOfListenerList().contains(this)) {
      logback.addListener(this);
    }
  }

  @Override
  public FilterReply decide(
      @Nullable Marker marker,
      Logger logger,
      Level level,
      @Nullable String format,
      Object @Nullable [] arguments,
      @Nullable Throwable thrown) {
    return wanted.test(logger.getName(), inSlf4j(level)) ? FilterReply.ACCEPT : FilterReply.NEUTRAL;
  }

  private static org.slf4j.event.Level inSlf4j(Level level) {
    return switch (level.toInt()) {
      case Level.ERROR_INT -> org.slf4j.event.Level.ERROR;
      case Level.WARN_INT -> org.slf4j.event.Level.WARN;
      case Level.INFO_INT -> org.slf4j.event.Level.INFO;
      case Level.DEBUG_INT -> org.slf4j.event.Level.DEBUG;
      default -> org.slf4j.event.Level.TRACE;
    };
  }

  @Override
  public boolean isResetResistant() {
    return true;
  }

  /** A reload has just removed every turbo filter. */
  @Override
  public synchronized void onReset(LoggerContext context) {
    setActive(active);
  }

  @Override
  public void onStart(LoggerContext context) {}

  @Override
  public void onStop(LoggerContext context) {}

  @Override
  public void onLevelChange(Logger logger, Level level) {}
}
