package dev.throughline.logging;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.LoggerContextListener;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.spi.FilterReply;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;

/**
 * This process's level overrides, of which there may be 100. Only code in the process can set one,
 * and they survive a reload of Logback's configuration. With none set, nothing of ours is in the
 * path of a log call. Thread-safe.
 */
public final class LevelOverrides {
  private static final int MAX_OVERRIDES = 100;
  private static final Filter FILTER = new Filter();
  private static volatile List<LevelOverride> overrides = List.of();

  private LevelOverrides() {}

  /**
   * Sets an override, in place of any for the same logger and field.
   *
   * @throws IllegalStateException if there are 100 already, or SLF4J is not bound to Logback 1.3 or
   *     later
   */
  public static synchronized void set(LevelOverride override) {
    LogbackNeeds.SLF4J_LEVELS.check("LevelOverrides");
    List<LevelOverride> changed = new ArrayList<>(list());
    changed.removeIf(override::hasSameTarget);
    if (changed.size() == MAX_OVERRIDES) {
      throw new IllegalStateException("There are " + MAX_OVERRIDES + " level overrides already");
    }
    changed.add(override);
    use(changed);
  }

  /** Returns the overrides that have not expired, oldest first. */
  public static List<LevelOverride> list() {
    return overrides.stream().filter(override -> !override.hasExpired()).toList();
  }

  /** Removes the override for the same logger and field, and returns whether there was one. */
  @CanIgnoreReturnValue
  public static synchronized boolean remove(LevelOverride override) {
    List<LevelOverride> changed = new ArrayList<>(list());
    boolean removed = changed.removeIf(override::hasSameTarget);
    use(changed);
    return removed;
  }

  /** Removes them all. */
  public static synchronized void clear() {
    use(List.of());
  }

  private static synchronized void use(List<LevelOverride> changed) {
    if (!(LoggerFactory.getILoggerFactory() instanceof LoggerContext context)) {
      throw new IllegalStateException("Level overrides need SLF4J to be bound to Logback");
    }
    overrides = List.copyOf(changed);
    if (changed.isEmpty()) {
      context.getTurboFilterList().remove(FILTER);
      return;
    }
    context.getTurboFilterList().addIfAbsent(FILTER);
    if (!context.getCopyOfListenerList().contains(FILTER)) {
      context.addListener(FILTER);
    }
  }

  private static synchronized void prune() {
    use(list());
  }

  private static final class Filter extends TurboFilter implements LoggerContextListener {
    @Override
    public FilterReply decide(
        @Nullable Marker marker,
        Logger logger,
        Level level,
        @Nullable String format,
        Object @Nullable [] arguments,
        @Nullable Throwable thrown) {
      for (LevelOverride override : overrides) {
        if (level.isGreaterOrEqual(Level.convertAnSLF4JLevel(override.level()))
            && override.covers(logger.getName())) {
          if (!override.hasExpired()) {
            return FilterReply.ACCEPT;
          }
          prune();
        }
      }
      return FilterReply.NEUTRAL;
    }

    @Override
    public boolean isResetResistant() {
      return true;
    }

    /** A reload has just removed every turbo filter. */
    @Override
    public void onReset(LoggerContext context) {
      prune();
    }

    @Override
    public void onStart(LoggerContext context) {}

    @Override
    public void onStop(LoggerContext context) {}

    @Override
    public void onLevelChange(Logger logger, Level level) {}
  }
}
