package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.fixtures.Seen;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.ConcurrentTaskScheduler;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.scheduling.support.PeriodicTrigger;
import org.springframework.util.ErrorHandler;

class SchedulersTest {
  private static final Duration SOON = Duration.ofMillis(5);

  private static final TaskDecorator COPIES_THE_MDC =
      task -> {
        Map<String, String> copy = MDC.getCopyOfContextMap();
        return () -> {
          MDC.setContextMap(copy == null ? Map.of() : copy);
          try {
            task.run();
          } finally {
            MDC.clear();
          }
        };
      };

  private static AnnotationConfigApplicationContext start(TaskScheduler scheduler) {
    var context = new AnnotationConfigApplicationContext();
    context.registerBean(TaskScheduler.class, () -> scheduler);
    context.register(ThreadsPart.class);
    context.refresh();
    return context;
  }

  private static TaskScheduler scheduler(
      String kind, ErrorHandler errors, ScheduledThreadPoolExecutor pool) {
    TaskDecorator own = kind.endsWith("decorated") ? COPIES_THE_MDC : null;
    if (kind.startsWith("pool")) {
      var scheduler = new ThreadPoolTaskScheduler();
      scheduler.setErrorHandler(errors);
      scheduler.setTaskDecorator(own);
      return scheduler;
    }
    if (kind.startsWith("thread per task")) {
      var scheduler = new SimpleAsyncTaskScheduler();
      scheduler.setVirtualThreads(Runtime.version().feature() >= 21);
      scheduler.setErrorHandler(errors);
      scheduler.setTaskDecorator(own);
      return scheduler;
    }
    var scheduler =
        new ConcurrentTaskScheduler(Executors.unconfigurableScheduledExecutorService(pool));
    scheduler.setErrorHandler(errors);
    return scheduler;
  }

  /** A run's failure, which knows what the run saw. */
  private static final class Failed extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final transient Seen runs;

    Failed(Seen runs) {
      super(Trace.currentId() + " " + Trace.get("user"));
      this.runs = runs;
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pool",
        "pool, decorated",
        "thread per task",
        "thread per task, decorated",
        "adapter"
      })
  void eachRunAndItsErrorAreOneNewRequestAndAOneOffTaskKeepsItsId(String kind) throws Exception {
    ErrorHandler errors = e -> ((Failed) e).runs.note(e.getMessage() + " " + Trace.currentId());
    var pool = new ScheduledThreadPoolExecutor(1);
    TaskScheduler scheduler = scheduler(kind, errors, pool);
    List<Function<Runnable, Future<?>>> ways =
        List.of(
            job -> scheduler.schedule(job, new PeriodicTrigger(SOON)),
            job -> scheduler.scheduleAtFixedRate(job, SOON),
            job -> scheduler.scheduleWithFixedDelay(job, SOON));
    try (var context = start(scheduler);
        Scope admin = Trace.open("admin")) {
      Trace.put("user", "alice");
      for (var way : ways) {
        Seen runs = new Seen();
        Seen logged = new Seen();
        Future<?> job =
            way.apply(
                () -> {
                  logged.note(String.valueOf(MDC.get("requestId")));
                  throw new Failed(runs);
                });
        assertThat(runs.take(3))
            .doesNotHaveDuplicates()
            .allMatch(run -> run.matches("(.{36}) null \\1"));
        assertThat(logged.take(3)).doesNotHaveDuplicates().allMatch(id -> id.length() == 36);
        job.cancel(false);
      }
      Seen once = new Seen();
      scheduler.schedule(() -> once.note(Seen.id()), Instant.now()).get();
      assertThat(once.take(1)).containsExactly("admin");
    } finally {
      pool.shutdownNow();
    }
  }

  @Test
  void aTriggeredJobOnAWrappedPoolIsANewRequestEachTimeThoughItsSchedulerIsNoBean()
      throws Exception {
    var pool = Trace.wrap(Executors.newScheduledThreadPool(1));
    var scheduler = new ConcurrentTaskScheduler(pool);
    Seen runs = new Seen();
    Seen once = new Seen();
    try (Scope admin = Trace.open("admin")) {
      Trace.put("user", "alice");
      Future<?> job =
          scheduler.schedule(
              () -> runs.note(Seen.id() + " " + Trace.get("user")), new PeriodicTrigger(SOON));
      assertThat(runs.take(3)).doesNotHaveDuplicates().allMatch(run -> run.matches(".{36} null"));
      job.cancel(false);
      scheduler.schedule(() -> once.note(Seen.id()), Instant.now()).get();
      assertThat(once.all()).containsExactly("admin");
    } finally {
      pool.shutdownNow();
    }
  }

  @Test
  void aCancelledOrRemovedTaskLeavesTheQueue() {
    var scheduler = new ThreadPoolTaskScheduler();
    try (var context = start(scheduler);
        Scope a = Trace.open("A")) {
      scheduler.setRemoveOnCancelPolicy(true);
      ScheduledThreadPoolExecutor pool = scheduler.getScheduledThreadPoolExecutor();
      Instant later = Instant.now().plusSeconds(3600);
      Future<?> once = scheduler.schedule(() -> {}, later);
      Future<?> triggered = scheduler.schedule(() -> {}, trigger -> later);
      Future<?> periodic = scheduler.scheduleAtFixedRate(() -> {}, later, SOON);
      assertThat(pool.getQueue()).hasSize(3);
      triggered.cancel(false);
      periodic.cancel(false);
      assertThat(pool.getQueue()).hasSize(1);
      assertThat(pool.remove((Runnable) once)).isTrue();
      assertThat(pool.getQueue()).isEmpty();
    }
  }

  @Test
  void noMethodOfTheSchedulersPoolAnswersForAnEmptyStandIn() {
    var scheduler = new ThreadPoolTaskScheduler();
    try (var context = start(scheduler)) {
      Class<?> standIn = scheduler.getScheduledExecutor().getClass();
      assertThat(
              Stream.of(standIn.getMethods())
                  .filter(method -> !Modifier.isStatic(method.getModifiers()))
                  .filter(
                      method ->
                          method
                              .getDeclaringClass()
                              .getPackageName()
                              .equals("java.util.concurrent"))
                  .map(Method::getName))
          .isSubsetOf("execute", "submit", "invokeAll", "invokeAny", "close");
    }
  }
}
