package dev.throughline.spring.internal.threads;

import dev.throughline.internal.foreign.Stacks;
import java.lang.StackWalker.StackFrame;
import java.util.concurrent.Executor;
import org.springframework.core.task.TaskDecorator;

/**
 * Tells the tasks that a listener container hands over, which outlive the request that starts it.
 * Only the caller shows that: RabbitMQ's tasks do not say that they are long-lived, and Kafka's
 * reach an executor inside a future.
 */
final class ListenerThreads {
  private static final int MAX_FRAMES = 32;

  private ListenerThreads() {}

  /** Whether the code that is calling an executor is one of Spring's listener containers. */
  static boolean areStarting() {
    return Stacks.look(
        frames ->
            frames
                .limit(MAX_FRAMES)
                .map(StackFrame::getDeclaringClass)
                .map(Class::getNestHost)
                .dropWhile(ListenerThreads::passesTasksOn)
                .findFirst()
                .filter(ListenerThreads::isContainer)
                .isPresent(),
        true);
  }

  private static boolean passesTasksOn(Class<?> type) {
    return type == Stacks.class
        || type == ListenerThreads.class
        || Executor.class.isAssignableFrom(type)
        || TaskDecorator.class.isAssignableFrom(type)
        || type.getName().startsWith("java.")
        || type.getName().startsWith("org.springframework.aop.");
  }

  private static boolean isContainer(Class<?> type) {
    String name = type.getName();
    return name.startsWith("org.springframework.") && name.endsWith("ListenerContainer");
  }
}
