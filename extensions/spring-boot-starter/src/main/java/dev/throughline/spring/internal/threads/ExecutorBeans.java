package dev.throughline.spring.internal.threads;

import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.threads.ContextScheduler;
import dev.throughline.spring.internal.beans.Beans;
import dev.throughline.spring.internal.foreign.NameHints;
import dev.throughline.spring.internal.foreign.StarterNames;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.PriorityOrdered;
import org.springframework.scheduling.annotation.AbstractAsyncConfiguration;

/**
 * Finds the executors that are beans, and the one that an {@code AsyncConfigurer} gives. It has
 * priority because Spring sets up {@code @Async} while it makes the other post-processors.
 */
public final class ExecutorBeans
    implements BeanPostProcessor, PriorityOrdered, RuntimeHintsRegistrar {
  /** Makes the post-processor. */
  public ExecutorBeans() {}

  @Override
  public int getOrder() {
    return LOWEST_PRECEDENCE;
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof AbstractAsyncConfiguration) {
      followConfigured(Beans.behindProxy(bean));
    } else if (bean instanceof ContextScheduler) {
      StarterNames.JOBS.works(); // For its warning: the core has no way to notice.
    } else {
      SpringExecutors.follow(bean);
    }
    return bean;
  }

  @Override
  public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
    NameHints.add(
        hints,
        StarterNames.EXECUTORS,
        StarterNames.ASYNC,
        StarterNames.MVC,
        StarterNames.SCHEDULERS,
        StarterNames.DECORATED_SCHEDULERS,
        StarterNames.SIMPLE_SCHEDULERS,
        StarterNames.FIXED_DELAYS,
        StarterNames.JOBS);
  }

  private static void followConfigured(Object configuration) {
    try {
      Supplier<?> own =
          StarterNames.ASYNC.works()
              ? StarterNames.ASYNC_EXECUTOR.get(configuration, Supplier.class)
              : null;
      if (own != null) {
        StarterNames.ASYNC_EXECUTOR.set(configuration, carrying(own));
      }
    } catch (Name.Missing warned) {
      // The executor stays as it is.
    }
  }

  private static Supplier<@Nullable Executor> carrying(Supplier<?> configured) {
    return () -> configured.get() instanceof Executor own ? SpringExecutors.carrying(own) : null;
  }
}
