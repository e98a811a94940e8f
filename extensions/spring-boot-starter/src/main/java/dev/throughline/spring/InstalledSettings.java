package dev.throughline.spring;

import dev.throughline.TraceConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.env.ConfigurableEnvironment;

/**
 * Makes an application's settings the process's defaults, until the application closes. As a
 * factory post-processor it is made before the application's beans, and so destroyed after them.
 */
final class InstalledSettings implements BeanFactoryPostProcessor, PriorityOrdered, AutoCloseable {
  /** The applications that are running, oldest first. Tests keep several, which must not mix. */
  private static final List<InstalledSettings> RUNNING = new ArrayList<>();

  private final ConfigurableEnvironment environment;
  private final TraceConfig base;
  private Map<String, String> given;
  private TraceConfig config;

  InstalledSettings(ConfigurableEnvironment environment) {
    this.environment = environment;
    synchronized (RUNNING) {
      base =
          RUNNING.isEmpty() ? BoundSettings.reported(TraceConfig::defaults) : RUNNING.get(0).base;
    }
    given = BoundSettings.given(environment);
    config = BoundSettings.bind(given, base);
    synchronized (RUNNING) {
      RUNNING.add(this);
      installNewest();
    }
  }

  /** Takes in the properties that post-processors have added since. Call it before any change. */
  void readAgain() {
    Map<String, String> now = BoundSettings.given(environment);
    if (!now.equals(given)) {
      given = now;
      use(BoundSettings.bind(now, base));
    }
  }

  void change(Consumer<TraceConfig.Builder> change) {
    TraceConfig.Builder changed = config.toBuilder();
    change.accept(changed);
    use(changed.build());
  }

  private void use(TraceConfig changed) {
    synchronized (RUNNING) {
      config = changed;
      installNewest();
    }
  }

  private void installNewest() {
    TraceConfig.setDefaults(RUNNING.isEmpty() ? base : RUNNING.get(RUNNING.size() - 1).config);
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {}

  @Override
  public void close() {
    // Threads that nobody waits for make calls until the process is gone.
    if (processIsEnding()) {
      return;
    }
    synchronized (RUNNING) {
      RUNNING.remove(this);
      installNewest();
    }
  }

  private static boolean processIsEnding() {
    try {
      Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
      return false;
    } catch (IllegalStateException ending) {
      return true;
    }
  }
}
