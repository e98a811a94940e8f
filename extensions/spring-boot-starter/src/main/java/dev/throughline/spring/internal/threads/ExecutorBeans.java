package dev.throughline.spring.internal.threads;

import dev.throughline.spring.internal.beans.Beans;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.PriorityOrdered;
import org.springframework.scheduling.annotation.AbstractAsyncConfiguration;

/**
 * Finds the executors that are beans, and the one that an {@code AsyncConfigurer} gives. It has
 * priority because Spring sets up {@code @Async} while it makes the other post-processors.
 */
public final class ExecutorBeans implements BeanPostProcessor, PriorityOrdered {
  /** Makes the post-processor. */
  public ExecutorBeans() {}

  @Override
  public int getOrder() {
    return LOWEST_PRECEDENCE;
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof AbstractAsyncConfiguration) {
      Beans.replaceSlot(
          bean,
          "executor",
          Supplier.class,
          "tasks on an AsyncConfigurer's executor may have no id",
          ExecutorBeans::carrying);
    } else {
      SpringExecutors.follow(bean);
    }
    return bean;
  }

  private static Supplier<@Nullable Executor> carrying(Supplier<?> configured) {
    return () -> configured.get() instanceof Executor own ? SpringExecutors.carrying(own) : null;
  }
}
