package dev.throughline.agent.internal.runtime;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/** Finds the body of a task: what the caller passed, inside whatever was put round it. */
final class Bodies {
  private static final int MAX_WRAPPERS = 8;

  /** How the names begin of the classes that only call the task that they hold. */
  private static final List<String> WRAPPERS =
      List.of(
          "java.util.concurrent.",
          "com.google.common.util.concurrent.TrustedListenableFutureTask",
          "io.netty.util.concurrent.PromiseTask",
          "io.opentelemetry.",
          "org.springframework.core.task.SimpleAsyncTaskExecutor$",
          "org.springframework.scheduling.support.DelegatingErrorHandlingRunnable",
          "org.springframework.util.concurrent.FutureUtils$");

  /** Beside any {@code Runnable} or {@code Callable}, these fields of a wrapper hold its task. */
  private static final List<String> NAMES = List.of("task", "callable");

  private static final ClassValue<Field[]> HOLDERS =
      new ClassValue<>() {
        @Override
        protected Field[] computeValue(Class<?> type) {
          try {
            return holdersIn(type);
          } catch (RuntimeException | LinkageError e) {
            Console.notCovered("the task inside a " + type.getName(), e);
            return new Field[0];
          }
        }
      };

  private Bodies() {}

  /** A wrapper that cannot be seen through is its own body. */
  static Object of(Object task) {
    Object body = task;
    for (int i = 0; i < MAX_WRAPPERS; i++) {
      Object inner = inside(body);
      if (inner == null) {
        break;
      }
      body = inner;
    }
    return body;
  }

  private static @Nullable Object inside(Object wrapper) {
    try {
      for (Field holder : HOLDERS.get(wrapper.getClass())) {
        Object inner = holder.get(wrapper);
        if (inner != null) {
          return inner;
        }
      }
    } catch (IllegalAccessException e) {
      Console.notCovered("the task inside a " + wrapper.getClass().getName(), e);
    }
    return null;
  }

  private static Field[] holdersIn(Class<?> type) {
    List<Field> holders = new ArrayList<>();
    if (Followed.isAmong(type.getName(), WRAPPERS)) {
      addHolders(type, holders);
    }
    if (holders.isEmpty() && FutureTask.class.isAssignableFrom(type)) {
      addHolders(FutureTask.class, holders);
    }
    return holders.toArray(new Field[0]);
  }

  private static void addHolders(Class<?> type, List<Field> holders) {
    for (Field field : type.getDeclaredFields()) {
      boolean holdsTask =
          field.getType() == Runnable.class
              || field.getType() == Callable.class
              || NAMES.contains(field.getName());
      if (holdsTask && !Modifier.isStatic(field.getModifiers())) {
        field.setAccessible(true);
        holders.add(field);
      }
    }
  }
}
