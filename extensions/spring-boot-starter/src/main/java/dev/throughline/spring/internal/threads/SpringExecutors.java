package dev.throughline.spring.internal.threads;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.Trace;
import dev.throughline.internal.foreign.Name;
import dev.throughline.spring.internal.beans.Beans;
import dev.throughline.spring.internal.foreign.StarterNames;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ConcurrentTaskScheduler;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.util.ClassUtils;

/** Knows where each of Spring's executors and schedulers lets us in. */
public final class SpringExecutors {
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
    try {
      return change(executor);
    } catch (Name.Missing warned) {
      return false;
    }
  }

  private static boolean change(Object executor) throws Name.Missing {
    if (executor instanceof ThreadPoolTaskScheduler scheduler) {
      return followPooled(scheduler);
    } else if (executor instanceof SimpleAsyncTaskScheduler scheduler) {
      boolean decorated =
          decorate(scheduler, StarterNames.SIMPLE_DECORATOR, true, scheduler::setTaskDecorator);
      if (StarterNames.SIMPLE_SCHEDULERS.works()) {
        front(scheduler, StarterNames.TRIGGER_POOL);
      }
      if (StarterNames.FIXED_DELAYS.isLibraryThere() && StarterNames.FIXED_DELAYS.works()) {
        front(scheduler, StarterNames.FIXED_DELAY_POOL);
      }
      return decorated;
    } else if (executor instanceof ConcurrentTaskScheduler) {
      // Spring casts a Jakarta EE scheduler back to its type.
      if (StarterNames.SCHEDULERS.works()
          && Boolean.FALSE.equals(StarterNames.ADAPTER_IS_MANAGED.get(executor, Boolean.class))) {
        front(executor, StarterNames.ADAPTER_POOL);
      }
      return false; // Its execute method takes another way.
    } else if (executor instanceof ThreadPoolTaskExecutor pool) {
      return decorate(pool, StarterNames.POOLED_DECORATOR, false, pool::setTaskDecorator);
    } else if (executor instanceof SimpleAsyncTaskExecutor simple) {
      return decorate(simple, StarterNames.SIMPLE_DECORATOR, false, simple::setTaskDecorator);
    } else if (executor instanceof ConcurrentTaskExecutor adapter) {
      return decorate(adapter, StarterNames.ADAPTER_DECORATOR, false, adapter::setTaskDecorator);
    }
    return false;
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
    return follow(executor) || hasRicherType(executor) ? executor : new CarryingExecutor(executor);
  }

  /** Spring 6 casts to a listenable type, which Spring 7 lacks and so no wrapper can have. */
  private static boolean hasRicherType(AsyncTaskExecutor executor) {
    Class<?> plain = AsyncTaskExecutor.class;
    return ClassUtils.getAllInterfacesAsSet(executor).stream()
        .filter(type -> type.getPackageName().equals(plain.getPackageName()))
        .anyMatch(type -> type != plain && plain.isAssignableFrom(type));
  }

  private static boolean followPooled(ThreadPoolTaskScheduler scheduler) throws Name.Missing {
    if (!StarterNames.SCHEDULERS.works()) {
      return false;
    }
    boolean fronted = isStandard(StarterNames.POOLED_POOL.get(scheduler));
    if (fronted) {
      front(scheduler, StarterNames.POOLED_POOL);
    }
    if (!StarterNames.DECORATED_SCHEDULERS.isLibraryThere()
        || !StarterNames.DECORATED_SCHEDULERS.works()) {
      return fronted;
    }
    TaskDecorator own = StarterNames.SCHEDULER_DECORATOR.get(scheduler, TaskDecorator.class);
    // Only if need be: any decorator keeps cancelled tasks in the queue.
    if ((own != null || !fronted) && !(own instanceof Decorator)) {
      scheduler.setTaskDecorator(new Decorator(own, true));
    }
    return true;
  }

  /** A pool of the user's own class must stay in sight, since they may cast to it. */
  private static boolean isStandard(@Nullable Object pool) {
    return pool instanceof ScheduledThreadPoolExecutor
        && (pool instanceof JobPool
            || pool.getClass() == ScheduledThreadPoolExecutor.class
            || pool.getClass()
                .getPackageName()
                .equals(ThreadPoolTaskScheduler.class.getPackageName()));
  }

  private static boolean decorate(
      Object executor, Name field, boolean schedules, Consumer<TaskDecorator> setter)
      throws Name.Missing {
    if (!StarterNames.EXECUTORS.works()) {
      return false;
    }
    TaskDecorator own = field.get(executor, TaskDecorator.class);
    if (!(own instanceof Decorator)) {
      setter.accept(new Decorator(own, schedules));
    }
    return true;
  }

  private static void front(Object scheduler, Name field) throws Name.Missing {
    ScheduledExecutorService pool = field.get(scheduler, ScheduledExecutorService.class);
    if (pool != null && !(pool instanceof JobPool)) {
      field.set(scheduler, new JobPool(pool));
    }
  }
}
