package dev.throughline;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.internal.ownership.OwnCode;
import dev.throughline.internal.settings.Layer;
import dev.throughline.internal.settings.Setting;
import dev.throughline.internal.settings.Snapshot;
import dev.throughline.internal.warnings.Warnings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The snapshot of the whole process's settings. Setting a part up may replace it, and fails on a
 * bad value. Handling a message only reads it.
 *
 * @param values those of {@code defaults}, under the process-wide ones that parts were given
 * @param shownKey the same as {@code mdcKey}, but null if the MDC is off
 */
record ProcessSettings(
    TraceConfig defaults,
    Snapshot values,
    @Nullable String shownKey,
    String mdcKey,
    boolean strict) {
  private static final Object LOCK = new Object();
  private static final ReentrantLock READING = new ReentrantLock();
  private static final int SECONDS_TO_WAIT_FOR_READER = 5;

  private static volatile @Nullable ProcessSettings current;

  /** The settings so far, while a class that they name is being made. */
  private static volatile @Nullable ProcessSettings unfinished;

  /** Whether nothing but an executor was set up, before which {@code main} may not have run. */
  private static volatile boolean early;

  // Written under LOCK.
  private static volatile List<Map<Setting<?>, Object>> readFrom = List.of();
  private static volatile Map<Setting<?>, Object> adopted = Map.of();
  private static volatile Object sinceReset = new Object();
  private static volatile boolean installed;
  private static boolean alwaysStrict;

  /** Never throws: it is asked on a pool's thread too, where a failure would cost the task. */
  static ProcessSettings get() {
    ProcessSettings settings = current;
    try {
      return settings != null ? settings : check();
    } catch (IllegalArgumentException bad) {
      Warnings.warn("A setting is bad, so no request can begin", bad);
      return of(TraceConfig.builtIn());
    }
  }

  /** Fails on a bad value. Unlike {@link #setUp}, it is cheap enough for each hand-off. */
  @CanIgnoreReturnValue
  static ProcessSettings check() {
    ProcessSettings settings = current;
    if (settings == null) {
      settings = setUp();
      early = true;
    }
    return settings;
  }

  /** The settings of a request that code begins. */
  @CanIgnoreReturnValue
  static TraceConfig forNewRequest() {
    ProcessSettings settings = current;
    return (settings == null || early ? setUp() : settings).defaults();
  }

  static boolean areDefaults(TraceConfig config) {
    ProcessSettings settings = current != null ? current : unfinished;
    return settings != null && settings.defaults() == config;
  }

  /** Reads the environment and the system properties, again if they have changed. */
  @CanIgnoreReturnValue
  static ProcessSettings setUp() {
    if (!installed) {
      List<Map<Setting<?>, Object>> given =
          List.of(
              SettingsTable.KEYS.inVariables(System.getenv()),
              SettingsTable.KEYS.in(System.getProperties()));
      if (!given.equals(readFrom) && !read(given)) {
        ProcessSettings soFar = unfinished;
        return soFar != null ? soFar : of(resolve(given, false));
      }
    }
    early = false;
    return requireNonNull(current);
  }

  /**
   * Makes each named class once. Its constructor may set up a part, also on a thread that it waits
   * for; such a caller gets false.
   */
  private static boolean read(List<Map<Setting<?>, Object>> given) {
    try {
      if (READING.isHeldByCurrentThread()
          || !(READING.tryLock() || READING.tryLock(SECONDS_TO_WAIT_FOR_READER, SECONDS))) {
        return false;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
    try {
      if (!given.equals(readFrom)) {
        unfinished = of(resolve(given, false));
        TraceConfig resolved = resolve(given, true);
        synchronized (LOCK) {
          if (!installed) {
            publish(resolved);
            readFrom = given;
          }
        }
      }
      return true;
    } finally {
      unfinished = null;
      READING.unlock();
    }
  }

  private static TraceConfig resolve(List<Map<Setting<?>, Object>> given, boolean withClasses) {
    Map<Setting<?>, Object> variables = new HashMap<>(given.get(0));
    Map<Setting<?>, Object> properties = new HashMap<>(given.get(1));
    variables.keySet().removeAll(properties.keySet());
    for (var layer : List.of(variables, properties)) {
      layer.keySet().removeIf(setting -> !withClasses && setting.is(Setting.Trait.CLASSES));
    }
    return new TraceConfig(
        SettingsTable.BUILT_IN
            .with(variables, Layer.ENVIRONMENT)
            .with(properties, Layer.SYSTEM_PROPERTIES));
  }

  /** Null starts afresh, without what parts were given either. */
  static void install(@Nullable TraceConfig config) {
    synchronized (LOCK) {
      readFrom = List.of();
      if (config != null) {
        publish(config);
      } else {
        adopted = Map.of();
        sinceReset = new Object();
      }
      installed = config != null;
    }
    setUp();
  }

  /** Takes over a config's own process-wide values at its first use, which may be for a message. */
  static void adopt(TraceConfig config) {
    Map<Setting<?>, Object> own = config.ownProcessWide();
    if (own.isEmpty() || config.adoptedIn == sinceReset || areDefaults(config)) {
      return;
    }
    if (!adopted.entrySet().containsAll(own.entrySet())) {
      synchronized (LOCK) {
        Map<Setting<?>, Object> all = new HashMap<>(adopted);
        all.putAll(own);
        adopted = all;
        renew();
      }
    }
    config.adoptedIn = sinceReset;
  }

  /** Sets strict mode, which once on stays on whatever settings follow. */
  static void stayStrict(boolean on) {
    check();
    synchronized (LOCK) {
      alwaysStrict = on;
      renew();
    }
  }

  private static void renew() {
    ProcessSettings old = current;
    if (old != null) {
      publish(old.defaults());
    }
  }

  private static void publish(TraceConfig defaults) {
    ProcessSettings settings = of(defaults);
    OwnCode.useOnly(settings.values().get(SettingsTable.ONLY_PACKAGES));
    current = settings;
  }

  private static ProcessSettings of(TraceConfig defaults) {
    Snapshot values = defaults.values().asDefaults().with(adopted, Layer.OWN);
    return new ProcessSettings(
        defaults,
        values,
        values.get(SettingsTable.MDC) ? values.get(SettingsTable.MDC_KEY) : null,
        values.get(SettingsTable.MDC_KEY),
        alwaysStrict || values.get(SettingsTable.STRICT));
  }
}
