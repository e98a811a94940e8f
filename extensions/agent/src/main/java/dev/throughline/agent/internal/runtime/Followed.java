package dev.throughline.agent.internal.runtime;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides which tasks have the context of whoever hands them over. */
public final class Followed {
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

  private static final ClassValue<Boolean> IS_SHARED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          String name = type.getName();
          return hasAny(name, SHARED) && !hasAny(name, NOT_SHARED);
        }
      };

  private Followed() {}

  static boolean isShared(Object task) {
    return IS_SHARED.get(task.getClass());
  }

  /** The context that a task should have, if this thread hands it over now. */
  static @Nullable Object contextFor(Object task) {
    Object context = Contexts.capture();
    return context == null || isShared(task) ? null : context;
  }

  private static boolean hasAny(String name, List<String> parts) {
    for (String part : parts) {
      if (name.contains(part)) {
        return true;
      }
    }
    return false;
  }
}
