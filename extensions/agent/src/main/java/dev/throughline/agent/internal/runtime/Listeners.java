package dev.throughline.agent.internal.runtime;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The listeners of Guava's futures. Each one's context waits with its executor, inside the future,
 * and so goes when the future is abandoned.
 */
public final class Listeners {
  private record Attached(Executor executor, Object context) implements Executor {
    @Override
    public void execute(Runnable listener) {
      executor.execute(listener);
    }

    @Override
    public String toString() {
      return executor.toString();
    }
  }

  private Listeners() {}

  /** A listener is added. Returns the executor for the future to keep. */
  public static @Nullable Object attach(@Nullable Executor executor, @Nullable Object listener) {
    Object context = listener == null ? null : Followed.contextFor(listener);
    return executor == null || context == null ? executor : new Attached(executor, context);
  }

  /** A listener goes to its executor. */
  public static @Nullable Object enter(Executor executor) {
    return Contexts.enter(executor instanceof Attached attached ? attached.context() : null);
  }
}
