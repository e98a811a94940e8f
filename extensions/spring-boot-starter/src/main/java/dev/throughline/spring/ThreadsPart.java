package dev.throughline.spring;

import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.spring.internal.beans.Beans;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/**
 * Spring's executors and schedulers, and so {@code @Async}, {@code @Scheduled} and MVC's async
 * results.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnProperty(name = "throughline.threads.enabled", matchIfMissing = true)
final class ThreadsPart {
  /** Set while a scheduler runs a task. A cron task schedules its next run from inside this one. */
  private static final ThreadLocal<@Nullable Boolean> IN_SCHEDULED_RUN = new ThreadLocal<>();

  ThreadsPart() {}

  // Not a TaskDecorator bean: with two of those, Boot 3 uses neither ours nor the user's.
  @Bean
  static BeanPostProcessor throughlineExecutors() {
    return Beans.each(
        Executor.class,
        executor -> {
          if (executor instanceof ThreadPoolTaskExecutor pool) {
            pool.setTaskDecorator(aroundOwn(pool, Trace::wrap));
          } else if (executor instanceof ThreadPoolTaskScheduler scheduler) {
            scheduler.setTaskDecorator(forScheduler(ownDecorator(scheduler)));
          } else if (executor instanceof SimpleAsyncTaskScheduler scheduler) {
            scheduler.setTaskDecorator(aroundOwn(scheduler, ThreadsPart::newRequest));
          } else if (executor instanceof SimpleAsyncTaskExecutor simple) {
            simple.setTaskDecorator(aroundOwn(simple, Trace::wrap));
          }
        });
  }

  private static TaskDecorator aroundOwn(Object executor, UnaryOperator<Runnable> ours) {
    TaskDecorator own = ownDecorator(executor);
    return task -> ours.apply(own.decorate(task));
  }

  private static TaskDecorator ownDecorator(Object executor) {
    return Objects.requireNonNullElse(
        Beans.slot(executor, "taskDecorator", TaskDecorator.class), task -> task);
  }

  /** A one-off task of a request keeps its id; every other run is a request of its own. */
  private static TaskDecorator forScheduler(TaskDecorator own) {
    return task -> {
      boolean repeats =
          IN_SCHEDULED_RUN.get() != null
              || (task instanceof RunnableScheduledFuture<?> future && future.isPeriodic());
      Runnable decorated = own.decorate(task);
      Runnable run =
          repeats || Trace.currentId() == null ? newRequest(decorated) : Trace.wrap(decorated);
      return () -> {
        IN_SCHEDULED_RUN.set(true);
        try {
          run.run();
        } finally {
          IN_SCHEDULED_RUN.remove();
        }
      };
    };
  }

  private static Runnable newRequest(Runnable task) {
    return () -> TraceContext.empty().run(Trace.bindId(task));
  }
}
