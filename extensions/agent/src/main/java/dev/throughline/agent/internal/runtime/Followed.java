package dev.throughline.agent.internal.runtime;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Decides, by its {@linkplain Bodies body}, whether a task has the context of whoever hands it
 * over. A known worker never has, and a tested library's task for one caller always has. The core
 * judges the rest: with {@code throughline.only-packages}, it admits only the application's.
 */
public final class Followed {
  /** How the names begin of tasks that run one caller's work. This list is asked first. */
  private static final List<String> FOR_ONE_CALLER =
      List.of(
          "dev.throughline.",
          "java.util.ArrayPrefixHelpers$",
          "java.util.ArraysParallelSortHelpers$",
          "java.util.DualPivotQuicksort$",
          "java.util.concurrent.CompletableFuture$",
          "java.util.concurrent.ConcurrentHashMap$",
          "java.util.concurrent.SubmissionPublisher$BufferedSubscription",
          "java.util.stream.",
          "sun.nio.ch.SimpleAsynchronousFileChannelImpl$",
          "com.github.benmanes.caffeine.cache.CacheLoader$",
          "com.github.benmanes.caffeine.cache.LocalAsyncCache$$Lambda",
          "com.google.common.eventbus.Subscriber$",
          "com.google.common.util.concurrent.AbstractCatchingFuture$",
          "com.google.common.util.concurrent.AbstractTransformFuture$",
          "com.google.common.util.concurrent.CombinedFuture$",
          "com.google.common.util.concurrent.Futures$CallbackListener",
          "com.zaxxer.hikari.pool.ProxyLeakTask",
          "io.github.resilience4j.core.ContextPropagator$",
          "io.github.resilience4j.retry.Retry$AsyncRetryBlock",
          "io.reactivex.rxjava3.internal.operators.",
          "io.reactivex.rxjava3.internal.schedulers.ScheduledDirectTask",
          "io.reactivex.rxjava3.internal.schedulers.ScheduledRunnable",
          "io.vertx.core.impl.ExecuteBlocking$",
          "okhttp3.internal.connection.RealCall$AsyncCall",
          "org.springframework.aop.interceptor.AsyncExecution",
          "reactor.core.publisher.FluxPublishOn$",
          "reactor.core.scheduler.SchedulerTask",
          "reactor.core.scheduler.WorkerTask");

  /** How the names begin of tasks that run a library's own loop, or go on with others' work. */
  private static final List<String> WORKERS =
      List.of(
          "java.util.concurrent.SubmissionPublisher$ConsumerTask",
          "jdk.internal.net.http.",
          "sun.nio.ch.",
          "akka.dispatch.Dispatcher$",
          "akka.dispatch.Mailbox",
          "com.github.benmanes.caffeine.cache.BoundedLocalCache$PerformCleanupTask",
          "com.google.common.util.concurrent.SequentialExecutor$QueueWorker",
          "com.lmax.disruptor.",
          "com.rabbitmq.client.impl.",
          "com.zaxxer.hikari.",
          "io.grpc.SynchronizationContext",
          "io.grpc.internal.",
          "io.grpc.netty.",
          "io.grpc.okhttp.",
          "io.netty.",
          "io.reactivex.internal.schedulers.ExecutorScheduler$ExecutorWorker",
          "io.reactivex.rxjava3.internal.schedulers.ExecutorScheduler$ExecutorWorker",
          "io.vertx.core.impl.TaskQueue",
          "kotlinx.coroutines.",
          "okhttp3.internal.concurrent.",
          "org.apache.pekko.dispatch.Dispatcher$",
          "org.apache.pekko.dispatch.Mailbox",
          "org.asynchttpclient.netty.",
          "org.jboss.netty.",
          "reactor.netty.",
          "scala.concurrent.");

  private static final String NETTY = ".netty.";

  private enum Kind {
    FOR_ONE_CALLER,
    WORKER,
    UNKNOWN
  }

  private static final ClassValue<Kind> KINDS =
      new ClassValue<>() {
        @Override
        protected Kind computeValue(Class<?> type) {
          if (isAmong(type.getName(), FOR_ONE_CALLER)) {
            return Kind.FOR_ONE_CALLER;
          }
          return isAmong(type.getName(), WORKERS) || isShadedNetty(type)
              ? Kind.WORKER
              : Kind.UNKNOWN;
        }
      };

  private Followed() {}

  /** The context that a task should have, if this thread hands it over now. */
  static @Nullable Object contextFor(Object task) {
    // A stage enters the context of whoever made it.
    return isStage(task) ? null : allowed(Contexts.capture(), task);
  }

  /** The context that a stage should have, if this thread makes it now. */
  static @Nullable Object contextForStage(Object function) {
    Object context = Contexts.capture();
    if (context == null || function instanceof Runnable) {
      return allowed(context, function);
    }
    // A function of one result is no loop, though its library has some.
    Class<?> body = Bodies.of(function).getClass();
    return KINDS.get(body) == Kind.FOR_ONE_CALLER ? context : Contexts.admit(context, body);
  }

  /** What a task may have of the context in which it was handed over. */
  static @Nullable Object allowed(@Nullable Object context, Object task) {
    if (context == null) {
      return null;
    }
    Class<?> body = Bodies.of(task).getClass();
    Kind kind = KINDS.get(body);
    if (kind == Kind.FOR_ONE_CALLER) {
      return context;
    }
    // The core is asked about a worker too, so that its report has every class.
    Object admitted = Contexts.admit(context, body);
    return kind == Kind.WORKER ? null : admitted;
  }

  /** Whether a task is refused this thread's context, or would be refused any. */
  static boolean isShared(Object task) {
    Object context = Contexts.capture();
    return context == null
        ? KINDS.get(Bodies.of(task).getClass()) == Kind.WORKER
        : allowed(context, task) == null;
  }

  static boolean isStage(Object task) {
    return task instanceof CompletableFuture.AsynchronousCompletionTask;
  }

  /** A name that begins with a domain is also known where shading has put a package before it. */
  static boolean isAmong(String name, List<String> prefixes) {
    for (String prefix : prefixes) {
      boolean hasDomain = prefix.startsWith("com.") || prefix.startsWith("io.");
      if (name.startsWith(prefix) || (hasDomain && name.contains(".".concat(prefix)))) {
        return true;
      }
    }
    return false;
  }

  /** A package named {@code netty} is a copy of Netty only if it has Netty's classes. */
  private static boolean isShadedNetty(Class<?> type) {
    int at = type.getName().lastIndexOf(NETTY);
    ClassLoader loader = type.getClassLoader();
    if (at < 0 || loader == null) {
      return false;
    }
    String root = type.getName().substring(0, at + NETTY.length()).replace('.', '/');
    try {
      return loader.getResource(root.concat("util/concurrent/EventExecutor.class")) != null;
    } catch (RuntimeException stoppedLoader) {
      return true;
    }
  }
}
