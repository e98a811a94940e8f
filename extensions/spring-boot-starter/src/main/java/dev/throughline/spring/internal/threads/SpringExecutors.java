package dev.throughline.spring.internal.threads;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.Trace;
import dev.throughline.spring.internal.beans.Beans;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ConcurrentTaskScheduler;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Knows where each of Spring's executors and schedulers lets us in. */
public final class SpringExecutors {
  private static final String DECORATOR = "taskDecorator";
  private static final String LOSS =
      "its scheduled tasks may lack the id of whoever scheduled them";

  private SpringExecutors() {}

  /**
   * Changes an initialized executor or scheduler in place. A second call does nothing more.
   *
   * @return false if it is of no type that can be changed
   */
  @CanIgnoreReturnValue
  public static boolean follow(Object bean) {
    Object executor = Beans.behindProxy(bean);
    if (!(executor instanceof Executor) || Beans.isMock(executor)) {
      return false;
    }
    if (executor instanceof ThreadPoolTaskScheduler scheduler) {
      followPooled(scheduler);
    } else if (executor instanceof SimpleAsyncTaskScheduler scheduler) {
      decorate(scheduler, true, scheduler::setTaskDecorator);
      List<String> pools =
          hasField(scheduler, "fixedDelayExecutor")
              ? List.of("triggerExecutor", "fixedDelayExecutor")
              : List.of("triggerExecutor");
      if (Beans.canReplace(scheduler, LOSS, pools)) {
        pools.forEach(field -> front(scheduler, field, pool -> true));
      }
    } else if (executor instanceof ConcurrentTaskScheduler scheduler) {
      // Spring casts a Jakarta EE scheduler back to its type.
      front(scheduler, "scheduledExecutor", pool -> !is(pool, "ManagedScheduledExecutorService"));
      return false; // Its execute method takes another way.
    } else if (executor instanceof ThreadPoolTaskExecutor pool) {
      decorate(pool, false, pool::setTaskDecorator);
    } else if (executor instanceof SimpleAsyncTaskExecutor simple) {
      decorate(simple, false, simple::setTaskDecorator);
    } else if (executor instanceof ConcurrentTaskExecutor adapter) {
      decorate(adapter, false, adapter::setTaskDecorator);
    } else {
      return false;
    }
    return true;
  }

  /** For an executor that only Spring will see: itself if it can be changed, or else a wrapper. */
  public static Executor carrying(Executor executor) {
    if (executor instanceof AsyncTaskExecutor async) {
      return carrying(async);
    }
    return Trace.wrap(executor);
  }

  /** As {@link #carrying(Executor)}. */
  public static AsyncTaskExecutor carrying(AsyncTaskExecutor executor) {
    // Spring 6 casts to the listenable type, which Spring 7 lacks and so no wrapper can have.
    return follow(executor) || is(executor, "AsyncListenableTaskExecutor")
        ? executor
        : new CarryingExecutor(executor);
  }

  private static void followPooled(ThreadPoolTaskScheduler scheduler) {
    boolean fronted = front(scheduler, "scheduledExecutor", SpringExecutors::isStandard);
    if (fronted && !hasField(scheduler, DECORATOR)) {
      return; // Before Spring 6.2 there are no decorators.
    }
    Beans.withSlot(
        scheduler,
        DECORATOR,
        TaskDecorator.class,
        own -> {
          // Only if need be: any decorator keeps cancelled tasks in the queue.
          if ((own != null || !fronted) && !(own instanceof Decorator)) {
            scheduler.setTaskDecorator(new Decorator(own, true));
          }
        });
  }

  /** A pool of the user's own class must stay in sight, since they may cast to it. */
  private static boolean isStandard(ScheduledExecutorService pool) {
    return pool.getClass() == ScheduledThreadPoolExecutor.class
        || pool.getClass().getEnclosingClass() == ThreadPoolTaskScheduler.class;
  }

  private static void decorate(Object executor, boolean schedules, Consumer<TaskDecorator> setter) {
    Beans.withSlot(
        executor,
        DECORATOR,
        TaskDecorator.class,
        own -> {
          if (!(own instanceof Decorator)) {
            setter.accept(new Decorator(own, schedules));
          }
        });
  }

  /** Returns whether a {@link JobPool} now stands in the field. */
  @CanIgnoreReturnValue
  private static boolean front(
      Object scheduler, String field, Predicate<ScheduledExecutorService> allowed) {
    return Beans.replaceSlot(
            scheduler,
            field,
            ScheduledExecutorService.class,
            LOSS,
            pool -> pool instanceof JobPool || !allowed.test(pool) ? pool : new JobPool(pool))
        instanceof JobPool;
  }

  private static boolean hasField(Object bean, String field) {
    return ReflectionUtils.findField(bean.getClass(), field) != null;
  }

  private static boolean is(Object bean, String interfaceName) {
    return ClassUtils.getAllInterfacesAsSet(bean).stream()
        .anyMatch(type -> type.getSimpleName().equals(interfaceName));
  }
}
