package dev.throughline.agent.internal.runtime;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells a request's task from a worker, which serves many requests and may have no one's id. */
public final class Workers {
  /** These wait on a queue for the answer to the task's own call, or for a connection. */
  private static final List<String> WAIT_FOR_AN_ANSWER =
      List.of(
          "java.util.concurrent.AbstractExecutorService",
          "jdk.internal.net.http.ResponseSubscribers$HttpResponseInputStream",
          "io.grpc.stub.ClientCalls$",
          "okhttp3.internal.connection.",
          "com.zaxxer.hikari.util.ConcurrentBag");

  private static final int MAX_FRAMES = 16;

  private Workers() {}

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
