package dev.throughline.agent.internal.runtime;

import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.BlockingQueue;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Tells a request's task from a worker, which serves many requests and may have no one's id. */
public final class Workers {
  /** These wait on a queue for the answer to the task's own call, or for a connection. */
  private static final List<String> WAIT_FOR_AN_ANSWER =
      List.of(
          "java.util.concurrent.ExecutorCompletionService", // Judged by what it returns.
          "jdk.internal.net.http.ResponseSubscribers$HttpResponseInputStream",
          "io.grpc.stub.ClientCalls$",
          "okhttp3.internal.connection.",
          "org.apache.tomcat.jdbc.pool.",
          "com.zaxxer.hikari.util.ConcurrentBag");

  private static final int MAX_FRAMES = 16;

  private static final Slot SUBMITTER = Slot.in("java.util.concurrent.ExecutorCompletionService");

  /** A completion service that has had tasks of several requests, or of none. */
  private static final Object SEVERAL = new Object();

  private static final ThreadLocal<@Nullable Harmless> POLLED = new ThreadLocal<>();
  private static final ThreadLocal<@Nullable Harmless> WAITED_ON = new ThreadLocal<>();

  /**
   * The last few queues that a thread has used, in one context, without being a worker. A stream
   * uses the same ones for each message, and a look at the stack costs kilobytes.
   */
  private static final class Harmless {
    final WeakReference<Object> context;
    final @Nullable WeakReference<?>[] queues = new WeakReference<?>[8];
    int next;

    Harmless(@Nullable Object context) {
      this.context = new WeakReference<>(context);
    }

    boolean has(Object queue) {
      for (WeakReference<?> known : queues) {
        if (known != null && known.get() == queue) {
          return true;
        }
      }
      return false;
    }

    void add(Object queue) {
      queues[next] = new WeakReference<>(queue);
      next = (next + 1) % queues.length;
    }
  }

  private Workers() {}

  static void start() {}

  /** This thread waits for more work. */
  public static void waits(Object source) {
    Contexts.disinherit(() -> isWorker(source, WAITED_ON, Workers::waitsForOthers));
  }

  /** A method that is named like a blocking queue's begins. Only the object's type can tell. */
  public static void takesFrom(Object queue) {
    if (queue instanceof BlockingQueue) {
      waits(queue);
    }
  }

  /** A completion service is given a task. */
  public static void submits(Object service) {
    Object context = Contexts.capture();
    if (context == null
        || !(SUBMITTER.claim(service, new WeakReference<>(context)) || isOwn(service))) {
      SUBMITTER.put(service, SEVERAL);
    }
  }

  /** A completion service has been waited for. A task may collect its own request's results. */
  public static @Nullable Object collected(@Nullable Object result, Object service) {
    Contexts.disinherit(() -> !isOwn(service) && !isInInvokeAny());
    return result;
  }

  private static boolean isOwn(Object service) {
    return SUBMITTER.get(service) instanceof WeakReference<?> submitter
        && submitter.get() == Contexts.capture();
  }

  private static boolean isInInvokeAny() {
    List<Class<?>> callers = callers();
    return callers.size() > 1 && callers.get(1) == AbstractExecutorService.class;
  }

  /** This thread has taken something from a queue, without waiting. */
  public static @Nullable Object polled(@Nullable Object item, Object queue) {
    if (item instanceof Runnable) {
      Contexts.disinherit(() -> isWorker(queue, POLLED, Workers::drainsItsOwnQueue));
    }
    return item;
  }

  private static boolean waitsForOthers() {
    List<Class<?>> callers = callers();
    return callers.isEmpty()
        || WAIT_FOR_AN_ANSWER.stream().noneMatch(callers.get(0).getName()::startsWith);
  }

  /** Looks at the stack, unless this use of this queue has just been found harmless. */
  private static boolean isWorker(
      Object queue, ThreadLocal<@Nullable Harmless> known, BooleanSupplier byStack) {
    Object context = Contexts.capture();
    Harmless harmless = known.get();
    if (harmless == null || !harmless.context.refersTo(context)) {
      harmless = new Harmless(context);
      known.set(harmless);
    }
    if (harmless.has(queue)) {
      return false;
    }
    boolean isWorker = byStack.getAsBoolean();
    if (!isWorker) {
      harmless.add(queue);
    }
    return isWorker;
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
