package dev.throughline.logging;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.TraceConfig;
import dev.throughline.logging.internal.levels.DebugField;
import dev.throughline.logging.internal.levels.LevelHook;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * This process's level overrides, of which there may be 100. Only code in the process can set one,
 * and they survive a reload of Logback's or Log4j2's configuration. With none set, and no debug
 * field, nothing of ours is in the path of a log call. Thread-safe.
 */
public final class LevelOverrides {
  private static final int MAX_OVERRIDES = 100;
  private static @Nullable LevelHook hook;
  private static volatile List<LevelOverride> overrides = List.of();

  private static volatile @Nullable DebugField debugField;

  private LevelOverrides() {}

  /**
   * Turns DEBUG on for each request in which this config's {@link TraceConfig#debugField} is {@code
   * true}: in a minute, for up to 10 requests and 10,000 log calls of each. Null, or a config with
   * no such field, ends that. The Spring Boot starter calls this by itself.
   *
   * @throws IllegalStateException if SLF4J is bound to neither Log4j2 nor Logback 1.3 or later
   * @since 0.3.0
   */
  public static synchronized void useDebugField(@Nullable TraceConfig config) {
    String name = config == null ? null : config.debugField();
    debugField = name == null ? null : new DebugField(name);
    prune();
  }

  /**
   * Sets an override, in place of any for the same logger and field.
   *
   * @throws IllegalStateException if there are 100 already, or SLF4J is bound to neither Log4j2 nor
   *     Logback 1.3 or later
   */
  public static synchronized void set(LevelOverride override) {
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
    boolean active = !changed.isEmpty() || debugField != null;
    if (hook == null) {
      if (!active) {
        return;
      }
      if (LevelHook.isOnLogback()) {
        LogbackNeeds.SLF4J_LEVELS.check("LevelOverrides");
      }
      hook = LevelHook.of(LevelOverrides::isWanted);
    }
    overrides = List.copyOf(changed);
    hook.setActive(active);
  }

  private static synchronized void prune() {
    use(list());
  }

  private static boolean isWanted(String logger, Level level) {
    for (LevelOverride override : overrides) {
      if (level.toInt() >= override.level().toInt() && override.covers(logger)) {
        if (!override.hasExpired()) {
          return true;
        }
        prune();
      }
    }
    DebugField field = debugField;
    return field != null && level != Level.TRACE && field.grants();
  }
}
