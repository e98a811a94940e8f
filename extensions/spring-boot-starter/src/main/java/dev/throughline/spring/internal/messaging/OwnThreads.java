package dev.throughline.spring.internal.messaging;

import dev.throughline.TraceContext;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/** Hands a container's tasks over outside any request, for an executor that would carry the id. */
record OwnThreads(Executor executor) implements AsyncTaskExecutor {
  /** Spring's two plain executors stay in sight: our decorator knows a container's tasks there. */
  static void replace(Executor own, Consumer<OwnThreads> setter) {
    if (!(own instanceof OwnThreads
        || own instanceof ThreadPoolTaskExecutor
        || own.getClass() == SimpleAsyncTaskExecutor.class)) {
      setter.accept(new OwnThreads(own));
    }
  }

  @Override
  public void execute(Runnable task) {
    TraceContext.empty().run(() -> executor.execute(task));
  }
}
