package com.acme;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import io.github.resilience4j.bulkhead.ThreadPoolBulkhead;
import io.github.resilience4j.bulkhead.ThreadPoolBulkheadConfig;
import io.github.resilience4j.retry.Retry;
import io.github.resilience4j.retry.RetryConfig;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import kotlin.Unit;
import kotlinx.coroutines.BuildersKt;
import kotlinx.coroutines.CompletableDeferred;
import kotlinx.coroutines.CompletableDeferredKt;
import kotlinx.coroutines.CoroutineDispatcher;
import kotlinx.coroutines.CoroutineStart;
import kotlinx.coroutines.Dispatchers;
import kotlinx.coroutines.ExecutorsKt;
import kotlinx.coroutines.GlobalScope;
import kotlinx.coroutines.Job;
import org.quartz.JobBuilder;
import org.quartz.JobDataMap;
import org.quartz.JobExecutionContext;
import org.quartz.TriggerBuilder;
import org.quartz.impl.StdSchedulerFactory;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.AsyncAnnotationAdvisor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** Libraries that run the application's code on other threads. */
public final class Executing {
  private Executing() {}

  static void caffeine() throws Exception {
    Row loads = new Row("Caffeine", Caffeine.class, "an asynchronous load");
    Row expiries = new Row("Caffeine", Caffeine.class, "the expiry listener (no request's work)");
    AsyncCache<String, String> cache =
        Caffeine.newBuilder()
            .expireAfterWrite(Duration.ofSeconds(1))
            .scheduler(Scheduler.systemScheduler())
            .removalListener((key, value, cause) -> expiries.worksFor(null))
            .buildAsync();
    expiries.keep(cache);
    Requests.overlap(id -> cache.get(id, key -> work(loads, key)).get());
  }

  static void vertx() throws Exception {
    Row blocking = new Row("Vert.x", Vertx.class, "ordered blocking work");
    Row loop = new Row("Vert.x", Vertx.class, "`runOnContext`");
    Context context = Requests.another(() -> Vertx.vertx().getOrCreateContext());
    Requests.overlap(
        id -> {
          context.executeBlocking(() -> work(blocking, id));
          context.runOnContext(nothing -> loop.worksFor(id));
        });
  }

  static void coroutines() throws Exception {
    resume("`Dispatchers.Default`", Dispatchers.getDefault());
    resume("a pool", ExecutorsKt.from(Executors.newFixedThreadPool(4)));
    resume("virtual threads", ExecutorsKt.from(Executors.newVirtualThreadPerTaskExecutor()));
  }

  private static void resume(String where, CoroutineDispatcher dispatcher) throws Exception {
    Row row = new Row("Kotlin coroutines", Job.class, "resumed by another request, on " + where);
    CompletableDeferred<Unit> signal = CompletableDeferredKt.CompletableDeferred((Job) null);
    CountDownLatch suspended = new CountDownLatch(Requests.COUNT);
    Requests.overlap(
        id ->
            BuildersKt.launch(
                    GlobalScope.INSTANCE,
                    dispatcher,
                    CoroutineStart.DEFAULT,
                    (scope, rest) -> {
                      Object outcome = signal.await(rest);
                      suspended.countDown();
                      return outcome;
                    })
                .invokeOnCompletion(
                    failure -> {
                      row.worksFor(id);
                      return Unit.INSTANCE;
                    }));
    if (suspended.await(60, TimeUnit.SECONDS)) {
      Requests.another(() -> signal.complete(Unit.INSTANCE));
    }
  }

  static void resilience4j() throws Exception {
    Row bulkheads = new Row("Resilience4j", Retry.class, "a thread-pool bulkhead");
    Row retries = new Row("Resilience4j", Retry.class, "four attempts of an asynchronous retry");
    retries.expect(4 * Requests.COUNT);
    ThreadPoolBulkhead bulkhead =
        ThreadPoolBulkhead.of(
            "stock", ThreadPoolBulkheadConfig.custom().queueCapacity(Requests.COUNT).build());
    Retry retry =
        Retry.of(
            "stock",
            RetryConfig.custom().maxAttempts(4).waitDuration(Duration.ofMillis(10)).build());
    var timer = Executors.newScheduledThreadPool(2);
    Requests.overlap(
        id -> {
          bulkhead.executeSupplier(() -> work(bulkheads, id));
          retry.executeCompletionStage(
              timer, () -> CompletableFuture.failedFuture(new Exception(work(retries, id))));
        });
  }

  /** Quartz makes one for each run. */
  public static final class Reminder implements org.quartz.Job {
    @Override
    public void execute(JobExecutionContext context) {
      JobDataMap data = context.getMergedJobDataMap();
      ((Row) data.get("row")).worksFor(data.getString("id"));
    }
  }

  static void quartz() throws Exception {
    Row row = new Row("Quartz", JobBuilder.class, "a job that a request scheduled");
    Properties settings = new Properties();
    settings.setProperty("org.quartz.threadPool.threadCount", "4");
    var scheduler =
        Requests.another(
            () -> {
              var made = new StdSchedulerFactory(settings).getScheduler();
              made.start();
              return made;
            });
    Requests.overlap(
        id ->
            scheduler.scheduleJob(
                JobBuilder.newJob(Reminder.class)
                    .usingJobData(new JobDataMap(Map.of("row", row, "id", id)))
                    .build(),
                TriggerBuilder.newTrigger().startNow().build()));
  }

  /** A bean with an asynchronous method. */
  public static class Mailer {
    @Async
    public void send(Runnable mail) {
      mail.run();
    }
  }

  static void spring() throws Exception {
    Row pooled = new Row("Spring", Async.class, "`ThreadPoolTaskExecutor`");
    Row async = new Row("Spring", Async.class, "an `@Async` method");
    Row scheduled = new Row("Spring", Async.class, "`ThreadPoolTaskScheduler`, once");
    Row virtual = new Row("Spring", Async.class, "`SimpleAsyncTaskExecutor`, on virtual threads");
    ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
    pool.initialize();
    ThreadPoolTaskScheduler scheduler = new ThreadPoolTaskScheduler();
    scheduler.initialize();
    SimpleAsyncTaskExecutor simple = new SimpleAsyncTaskExecutor();
    simple.setVirtualThreads(true);
    ProxyFactory proxies = new ProxyFactory(new Mailer());
    proxies.addAdvisor(new AsyncAnnotationAdvisor((Executor) pool, null));
    Mailer mailer = (Mailer) proxies.getProxy();
    Requests.overlap(
        id -> {
          pool.submit(() -> pooled.worksFor(id));
          mailer.send(() -> async.worksFor(id));
          scheduler.schedule(() -> scheduled.worksFor(id), Instant.now().plusMillis(10));
          simple.execute(() -> virtual.worksFor(id));
        });
  }

  private static String work(Row row, String id) {
    row.worksFor(id);
    return id;
  }
}
