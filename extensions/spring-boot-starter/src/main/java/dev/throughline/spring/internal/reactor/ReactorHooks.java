package dev.throughline.spring.internal.reactor;

import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.spring.internal.foreign.StarterNames;
import java.util.concurrent.atomic.AtomicBoolean;
import org.reactivestreams.Publisher;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import reactor.core.Fuseable;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.GroupedFlux;
import reactor.core.publisher.Hooks;
import reactor.core.scheduler.Schedulers;

/**
 * One application's share in our process-wide hooks, which go with the last share. As a
 * post-processor it is there before any bean assembles a publisher, and is destroyed after them.
 */
public final class ReactorHooks implements BeanFactoryPostProcessor, DisposableBean {
  private static final String NAME = "dev.throughline";

  private static int applications;

  private final boolean operators;
  private final AtomicBoolean installed = new AtomicBoolean();

  /** Without {@code operators}, only Micrometer's context propagation learns of our context. */
  public ReactorHooks(boolean operators) {
    this.operators = operators;
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    if (operators && installed.compareAndSet(false, true)) {
      StarterNames.REACTOR.works(); // For its warning: what is left still prevents wrong ids.
      install();
    }
  }

  @Override
  public void destroy() {
    if (installed.compareAndSet(true, false)) {
      remove();
    }
  }

  private static synchronized void install() {
    if (applications++ == 0) {
      ScopedPublishers.setActive(true);
      OperatorInputs inputs = new OperatorInputs();
      Hooks.onEachOperator(NAME, publisher -> assembled(publisher, inputs));
      Hooks.onLastOperator(NAME, ScopedPublishers::of);
      Schedulers.onScheduleHook(NAME, ReactorHooks::scheduled);
    }
  }

  private static synchronized void remove() {
    if (--applications == 0) {
      Hooks.resetOnEachOperator(NAME);
      Hooks.resetOnLastOperator(NAME);
      Schedulers.resetOnScheduleHook(NAME);
      ScopedPublishers.setActive(false);
    }
  }

  /**
   * An operator gets scoped inputs, and keeps its class, by which Reactor merges it with the next.
   * A source or a cache is scoped itself, for operators such as {@code concatMap} that meet it only
   * while they run.
   */
  private static Publisher<Object> assembled(Publisher<Object> publisher, OperatorInputs inputs) {
    boolean isOperator = inputs.scope(publisher);
    boolean typeMatters =
        publisher instanceof Fuseable
            || publisher instanceof ConnectableFlux
            || publisher instanceof GroupedFlux;
    boolean isCache = publisher.getClass().getName().startsWith(StarterNames.CACHES.text());
    return typeMatters || (isOperator && !isCache) ? publisher : ScopedPublishers.of(publisher);
  }

  private static Runnable scheduled(Runnable task) {
    return Trace.current() == TraceContext.empty() ? task : Trace.wrap(task);
  }
}
