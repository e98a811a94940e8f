package dev.throughline.agent.internal.runtime;

import java.util.concurrent.ScheduledFuture;
import org.jspecify.annotations.Nullable;

/**
 * Hand-offs inside libraries, whose context waits in a table beside the task. A task that waits for
 * two requests at once runs for neither.
 */
public final class Remembered {
  private static final WeakTable<Waiting> TASKS = new WeakTable<>();

  private record Waiting(@Nullable Object context, long times) {}

  private Remembered() {}

  /** A task or a listener is handed over. */
  public static void add(@Nullable Object task) {
    // A periodic one cannot be told from a delayed one.
    if (task == null
        || !Contexts.canExist()
        || task instanceof ScheduledFuture
        || Followed.isShared(task)) {
      return;
    }
    Object context = Contexts.capture();
    TASKS.change(
        task,
        0,
        earlier ->
            earlier == null
                ? new Waiting(context, 1)
                : new Waiting(earlier.context() == context ? context : null, earlier.times() + 1));
  }

  /** A task begins. */
  public static @Nullable Object enter(Object task) {
    return Contexts.enter(take(task));
  }

  /** In place of the library's call of a task. */
  public static void run(Runnable task) {
    Contexts.run(take(task), task);
  }

  /** As {@link #add}, for an operator's queue of items, which never forgets whose it has held. */
  public static void fed(Object operator) {
    Waiting known = TASKS.get(operator, 0);
    if (known == null || (known.context() != null && known.context() != Contexts.capture())) {
      add(operator);
    }
  }

  /** An operator passes an item on, in a task that has no context of its own. */
  public static @Nullable Object enterFed(Object operator) {
    Waiting known = TASKS.get(operator, 0);
    return Contexts.enter(known == null ? null : known.context());
  }

  private static @Nullable Object take(Object task) {
    Waiting known = TASKS.get(task, 0);
    if (known == null) {
      return null;
    }
    TASKS.change(
        task,
        0,
        now ->
            now == null || now.times() == 1 ? null : new Waiting(now.context(), now.times() - 1));
    return known.context();
  }
}
