package dev.throughline.spring;

import dev.throughline.TraceConfig;
import dev.throughline.internal.ownership.OwnCode;
import dev.throughline.spring.internal.reactor.ContextAccessor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.util.ClassUtils;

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
  private List<String> packages = List.of();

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
    OwnCode.useApplications(RUNNING.stream().flatMap(one -> one.packages.stream()).toList());
    TraceConfig.setDefaults(RUNNING.isEmpty() ? base : RUNNING.get(RUNNING.size() - 1).config);
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    if (ClassUtils.isPresent(
        "io.micrometer.context.ContextRegistry", InstalledSettings.class.getClassLoader())) {
      ContextAccessor.register();
    }
    synchronized (RUNNING) {
      packages = packagesOf(beans);
      installNewest();
    }
  }

  /** Boot's {@code AutoConfigurationPackages} has these, but libraries add their own to it. */
  private static List<String> packagesOf(ConfigurableListableBeanFactory beans) {
    List<String> found = new ArrayList<>();
    for (String name : beans.getBeanDefinitionNames()) {
      if (beans.getBeanDefinition(name) instanceof AnnotatedBeanDefinition bean
          && bean.getMetadata().isAnnotated(EnableAutoConfiguration.class.getName())) {
        found.add(ClassUtils.getPackageName(bean.getMetadata().getClassName()));
      }
    }
    return found;
  }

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
