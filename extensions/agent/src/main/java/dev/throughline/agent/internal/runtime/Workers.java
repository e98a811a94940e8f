package dev.throughline.agent.internal.runtime;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells a request's task from a worker, which serves many requests and may have no one's id. */
public final class Workers {
  /** Parts of the names of tasks that run a library's own loop, or go on with others' work. */
  private static final List<String> SHARED =
      List.of(
          ".netty.",
          "io.grpc.internal.",
          "io.grpc.okhttp.",
          "io.grpc.SynchronizationContext",
          "kotlinx.coroutines.",
          "scala.concurrent.",
          ".dispatch.Dispatcher$",
          ".dispatch.Mailbox",
          "okhttp3.internal.concurrent.",
          "com.lmax.disruptor.",
          "com.rabbitmq.client.impl.",
          ".schedulers.ExecutorScheduler$ExecutorWorker",
          ".SequentialExecutor$QueueWorker",
          "jdk.internal.net.http.",
          "sun.nio.ch.",
          "java.util.concurrent.SubmissionPublisher$ConsumerTask");

  /** Among those, the tasks that serve one call of the application's. */
  private static final List<String> NOT_SHARED =
      List.of(".PromiseTask", "sun.nio.ch.SimpleAsynchronousFileChannelImpl$");

  /** These wait on a queue for the answer to the task's own call, or for a connection. */
  private static final List<String> WAIT_FOR_AN_ANSWER =
      List.of(
          "java.util.concurrent.AbstractExecutorService",
          "jdk.internal.net.http.ResponseSubscribers$HttpResponseInputStream",
          "io.grpc.stub.ClientCalls$",
          "okhttp3.internal.connection.",
          "com.zaxxer.hikari.util.ConcurrentBag");

  private static final ClassValue<Boolean> IS_SHARED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          String name = type.getName();
          return hasAny(name, SHARED) && !hasAny(name, NOT_SHARED);
        }
      };

  private static final int MAX_FRAMES = 16;

  private Workers() {}

  static boolean isShared(Object task) {
    return IS_SHARED.get(task.getClass());
  }

  /** The context that a task should have, if this thread hands it over now. */
  static @Nullable Object contextFor(Object task) {
    Object context = Contexts.capture();
    return context == null || isShared(task) ? null : context;
  }

  /** This thread waits for more work. */
  public static void waits() {
    Contexts.disinherit(Workers::waitsForOthers);
  }

  /** This thread has taken something from a queue, without waiting. */
  public static @Nullable Object polled(@Nullable Object item) {
    if (item instanceof Runnable) {
      Contexts.disinherit(Workers::drainsItsOwnQueue);
    }
    return item;
  }

  private static boolean hasAny(String name, List<String> parts) {
    for (String part : parts) {
      if (name.contains(part)) {
        return true;
      }
    }
    return false;
  }

  private static boolean waitsForOthers() {
    for (Class<?> caller : callers()) {
      // invokeAny waits through this.
      if (!caller.getName().equals("java.util.concurrent.ExecutorCompletionService")) {
        return WAIT_FOR_AN_ANSWER.stream().noneMatch(caller.getName()::startsWith);
      }
    }
    return true;
  }

  /**
   * Whether the code that took a task is the one that the pool called. Further in, it is a library
   * that runs its callbacks on the way, as gRPC's blocking stubs do.
   */
  private static boolean drainsItsOwnQueue() {
    List<Class<?>> callers = callers();
    if (callers.isEmpty() || callsTasks(callers.get(0))) {
      return false;
    }
    Class<?> taker = callers.get(0).getNestHost();
    for (Class<?> caller : callers) {
      if (caller.getNestHost() != taker && !caller.getName().startsWith("io.opentelemetry.")) {
        return callsTasks(caller);
      }
    }
    return false;
  }

  private static boolean callsTasks(Class<?> type) {
    return type.getPackageName().equals("java.util.concurrent")
        || Thread.class.isAssignableFrom(type);
  }

  /** The classes on the stack, from the one that called the queue. */
  private static List<Class<?>> callers() {
    return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .walk(
            frames ->
                frames
                    .<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                    .dropWhile(type -> type != Contexts.class)
                    .dropWhile(type -> type == Contexts.class || type == Workers.class)
                    .dropWhile(Workers::isJdkQueue)
                    .limit(MAX_FRAMES)
                    .toList());
  }

  private static boolean isJdkQueue(Class<?> type) {
    return type.getClassLoader() == null && Collection.class.isAssignableFrom(type);
  }
}
