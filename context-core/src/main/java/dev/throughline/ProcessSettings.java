package dev.throughline;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.internal.settings.Setting;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The settings of the whole process: the defaults, and the three that every scope obeys. They are
 * loaded at first use and not by a static initializer, so that a bad value is a plain exception.
 */
record ProcessSettings(TraceConfig defaults, boolean mdc, String mdcKey, boolean strict) {
  private static final Object LOCK = new Object();
  private static volatile @Nullable ProcessSettings current;

  // Guarded by LOCK.
  private static @Nullable Map<String, String> loadedFrom;
  private static boolean installed;
  private static boolean alwaysStrict;

  static ProcessSettings get() {
    ProcessSettings settings = current;
    if (settings != null) {
      return settings;
    }
    reload();
    return requireNonNull(current);
  }

  static TraceConfig config() {
    return get().defaults();
  }

  static boolean areDefaults(TraceConfig config) {
    ProcessSettings settings = current;
    return settings != null && settings.defaults() == config;
  }

  /** The defaults, read again if the system properties have changed. For start-up paths only. */
  @CanIgnoreReturnValue
  static TraceConfig reload() {
    Map<String, String> given = Setting.fromVariables(System.getenv());
    Setting.findIn(System.getProperties())
        .forEach((setting, value) -> given.put(setting.key(), value.toString()));
    synchronized (LOCK) {
      if (installed || given.equals(loadedFrom)) {
        return config();
      }
    }
    // Outside the lock, because this may construct the user's generator and listeners.
    TraceConfig loaded = TraceConfig.builtIn().with(given);
    synchronized (LOCK) {
      if (!installed && !given.equals(loadedFrom)) {
        use(loaded);
        loadedFrom = given;
      }
      return config();
    }
  }

  static void install(@Nullable TraceConfig config) {
    synchronized (LOCK) {
      installed = config != null;
      loadedFrom = null;
      if (config != null) {
        use(config);
      }
    }
    reload();
  }

  /** Takes over the process-wide settings that this config was given. */
  static void adopt(TraceConfig config) {
    get();
    synchronized (LOCK) {
      ProcessSettings now = get();
      if (config != now.defaults()) {
        current =
            new ProcessSettings(
                now.defaults(),
                config.wasGiven(Setting.MDC) ? config.mdc() : now.mdc(),
                config.wasGiven(Setting.MDC_KEY) ? config.mdcKey() : now.mdcKey(),
                alwaysStrict || (config.wasGiven(Setting.STRICT) ? config.strict() : now.strict()));
      }
    }
  }

  /** Sets strict mode, which once on stays on whatever settings follow. */
  static void stayStrict(boolean on) {
    get();
    synchronized (LOCK) {
      alwaysStrict = on;
      ProcessSettings now = get();
      current = new ProcessSettings(now.defaults(), now.mdc(), now.mdcKey(), on);
    }
  }

  private static void use(TraceConfig config) {
    current =
        new ProcessSettings(config, config.mdc(), config.mdcKey(), alwaysStrict || config.strict());
  }
}
