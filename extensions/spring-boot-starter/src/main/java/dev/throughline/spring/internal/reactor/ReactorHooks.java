package dev.throughline.spring.internal.reactor;

import dev.throughline.Trace;
import dev.throughline.TraceContext;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * One application's share in our process-wide hooks, which go with the last share. As a
 * post-processor it is there before any bean assembles a publisher, and is destroyed after them.
 */
public final class ReactorHooks implements BeanFactoryPostProcessor, DisposableBean {
  private final boolean operators;
  private final AtomicBoolean installed = new AtomicBoolean();

  /** Without {@code operators}, only Micrometer's context propagation learns of our context. */
  public ReactorHooks(boolean operators) {
    this.operators = operators;
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    if (operators && installed.compareAndSet(false, true)) {
      ScopedOperators.install(ReactorHooks::scheduled);
    }
  }

  @Override
  public void destroy() {
    if (installed.compareAndSet(true, false)) {
      ScopedOperators.remove();
    }
  }

  private static Runnable scheduled(Runnable task) {
    return Trace.current() == TraceContext.empty() ? task : Trace.wrap(task);
  }
}
