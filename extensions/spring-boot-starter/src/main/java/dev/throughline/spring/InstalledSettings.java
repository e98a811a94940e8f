package dev.throughline.spring;

import dev.throughline.TraceConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Makes an application's settings the process's defaults, until the application closes. */
final class InstalledSettings implements AutoCloseable {
  /** The applications that are running, oldest first. Tests keep several, which must not mix. */
  private static final List<InstalledSettings> RUNNING = new ArrayList<>();

  private final TraceConfig base;
  private final TraceConfig config;

  InstalledSettings(UnaryOperator<TraceConfig> settings) {
    synchronized (RUNNING) {
      base =
          RUNNING.isEmpty() ? BoundSettings.reported(TraceConfig::defaults) : RUNNING.get(0).base;
    }
    config = settings.apply(base);
    synchronized (RUNNING) {
      RUNNING.add(this);
      TraceConfig.setDefaults(config);
    }
  }

  @Override
  public void close() {
    synchronized (RUNNING) {
      RUNNING.remove(this);
      TraceConfig.setDefaults(RUNNING.isEmpty() ? base : RUNNING.get(RUNNING.size() - 1).config);
    }
  }
}
