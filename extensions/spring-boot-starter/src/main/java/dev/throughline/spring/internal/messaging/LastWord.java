package dev.throughline.spring.internal.messaging;

import dev.throughline.spring.internal.beans.Beans;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.SmartLifecycle;

/**
 * Changes beans as they are made, and again just before listeners start. Spring's hooks are single
 * slots, so an application that tunes a bean in between takes ours out without knowing.
 */
public final class LastWord implements BeanPostProcessor, SmartLifecycle {
  private final Queue<Object> changed = new ConcurrentLinkedQueue<>();
  private final BeanPostProcessor first;
  private final Consumer<Object> again;
  private volatile boolean running;

  /** {@code change} tells whether the bean is one to hand to {@code again}. */
  LastWord(Predicate<Object> change, Consumer<Object> again) {
    this.again = again;
    this.first =
        Beans.each(
            Object.class,
            bean -> {
              if (change.test(bean) && !running) {
                changed.add(bean);
              }
            });
  }

  @Override
  public @Nullable Object postProcessBeforeInitialization(Object bean, String name) {
    return first.postProcessBeforeInitialization(bean, name);
  }

  @Override
  public void start() {
    running = true;
    for (Object bean = changed.poll(); bean != null; bean = changed.poll()) {
      again.accept(bean);
    }
  }

  @Override
  public void stop() {
    running = false;
  }

  @Override
  public boolean isRunning() {
    return running;
  }

  @Override
  public int getPhase() {
    return Integer.MIN_VALUE;
  }
}
