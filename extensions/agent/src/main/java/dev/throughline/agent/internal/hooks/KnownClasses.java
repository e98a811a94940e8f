package dev.throughline.agent.internal.hooks;

import dev.throughline.agent.internal.rewriting.Hook;
import java.util.List;

/**
 * The classes that the runtime knows by their names, as hooks that change nothing. They are here so
 * that a new name is noticed. A name that the runtime matches as a whole package needs no entry.
 */
public final class KnownClasses {
  static final String WRONG = "work can have another request's id";
  static final String NO_ID = "some work has no id";

  private static final String CONCURRENT = "java.util.concurrent.";
  private static final String GUAVA = "com.google.common.util.concurrent.";
  private static final String RX = "io.reactivex.rxjava3.internal.schedulers.";
  private static final String SPRING = "org.springframework.";

  private KnownClasses() {}

  /** Those of the JDK are looked for at the start, and the others as their markers load. */
  public static List<Hook> all() {
    return List.of(
        workers("the JDK", "", CONCURRENT + "SubmissionPublisher$ConsumerTask"),
        workers(
            "Akka", "akka.actor.ActorSystem", "akka.dispatch.Dispatcher", "akka.dispatch.Mailbox"),
        workers(
            "Pekko",
            "org.apache.pekko.actor.ActorSystem",
            "org.apache.pekko.dispatch.Dispatcher",
            "org.apache.pekko.dispatch.Mailbox"),
        workers(
            "Caffeine",
            "com.github.benmanes.caffeine.cache.Cache",
            "com.github.benmanes.caffeine.cache.BoundedLocalCache$PerformCleanupTask"),
        workers("gRPC", "io.grpc.ManagedChannel", "io.grpc.SynchronizationContext"),
        workers(
            "RxJava 2",
            "io.reactivex.Scheduler",
            "io.reactivex.internal.schedulers.ExecutorScheduler$ExecutorWorker"),
        workers(
            "RxJava 3",
            "io.reactivex.rxjava3.core.Scheduler",
            RX + "ExecutorScheduler$ExecutorWorker"),
        tasks(
            "the JDK",
            "",
            "java.util.ArrayPrefixHelpers",
            "java.util.ArraysParallelSortHelpers",
            "java.util.DualPivotQuicksort",
            CONCURRENT + "ConcurrentHashMap",
            "sun.nio.ch.SimpleAsynchronousFileChannelImpl"),
        tasks(
            "the JDK's HttpClient",
            "java.net.http.HttpClient",
            "jdk.internal.net.http.ResponseSubscribers$HttpResponseInputStream"),
        tasks(
            "Guava",
            GUAVA + "ListenableFuture",
            GUAVA + "AbstractCatchingFuture",
            GUAVA + "AbstractTransformFuture",
            GUAVA + "CombinedFuture",
            GUAVA + "Futures$CallbackListener",
            GUAVA + "TrustedListenableFutureTask"),
        tasks("gRPC's stubs", "io.grpc.stub.AbstractStub", "io.grpc.stub.ClientCalls"),
        tasks(
            "Caffeine",
            "com.github.benmanes.caffeine.cache.Cache",
            "com.github.benmanes.caffeine.cache.CacheLoader",
            "com.github.benmanes.caffeine.cache.LocalAsyncCache"),
        tasks(
            "Resilience4j's bulkheads",
            "io.github.resilience4j.bulkhead.ThreadPoolBulkhead",
            "io.github.resilience4j.core.ContextPropagator"),
        tasks(
            "Resilience4j's retries",
            "io.github.resilience4j.retry.Retry",
            "io.github.resilience4j.retry.Retry$AsyncRetryBlock"),
        tasks(
            "HikariCP",
            "com.zaxxer.hikari.HikariConfig",
            "com.zaxxer.hikari.pool.ProxyLeakTask",
            "com.zaxxer.hikari.util.ConcurrentBag"),
        tasks(
            "Netty",
            "io.netty.util.concurrent.EventExecutor",
            "io.netty.util.concurrent.PromiseTask"),
        tasks(
            "Reactor",
            "reactor.core.scheduler.Scheduler",
            "reactor.core.publisher.FluxPublishOn",
            "reactor.core.scheduler.SchedulerTask",
            "reactor.core.scheduler.WorkerTask"),
        tasks(
            "RxJava 3",
            "io.reactivex.rxjava3.core.Scheduler",
            RX + "ScheduledDirectTask",
            RX + "ScheduledRunnable"),
        tasks(
            "Spring's @Async",
            SPRING + "aop.Advisor",
            SPRING + "aop.interceptor.AsyncExecutionInterceptor"),
        tasks(
            "Spring's executors",
            SPRING + "core.task.TaskExecutor",
            SPRING + "core.task.SimpleAsyncTaskExecutor",
            SPRING + "util.concurrent.FutureUtils"),
        tasks(
            "Spring's schedulers",
            SPRING + "scheduling.TaskScheduler",
            SPRING + "scheduling.support.DelegatingErrorHandlingRunnable"),
        tasks("Vert.x", "io.vertx.core.Vertx", "io.vertx.core.impl.ExecuteBlocking"));
  }

  private static Hook workers(String library, String marker, String... classes) {
    return new Hook("the workers of " + library).in(marker, WRONG).naming(classes);
  }

  private static Hook tasks(String library, String marker, String... classes) {
    return new Hook("the tasks of " + library).in(marker, NO_ID).naming(classes);
  }
}
