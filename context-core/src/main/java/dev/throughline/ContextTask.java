package dev.throughline;

import static java.util.Objects.requireNonNull;

import dev.throughline.internal.threads.Handoff;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * A task with the context that it runs in. It is always comparable, so that it keeps its place in a
 * priority queue: asking whether the task is would cost more than the rest of the wrapping.
 */
@SuppressWarnings("ComparableType") // The queue may hold bare tasks too.
final class ContextTask implements Runnable, Comparable<Object> {
  /** What the executors of {@link Trace#wrap(java.util.concurrent.Executor)} do to their tasks. */
  static final Handoff HANDOFF =
      new Handoff() {
        @Override
        public Runnable inCurrentContext(Runnable task) {
          return new ContextTask(ScopeStack.current(), task, true);
        }

        @Override
        public <T extends @Nullable Object> Callable<T> inCurrentContext(Callable<T> task) {
          return of(ScopeStack.current(), task);
        }

        @Override
        public Runnable asNewRequests(Runnable task) {
          requireNonNull(task, "task");
          ProcessSettings.forNewRequest(); // A bad value must not wait for the pool's thread.
          return () -> TraceContext.empty().nested(null).run(task);
        }

        @Override
        public Runnable asSubmitted(Runnable queued) {
          return queued instanceof ContextTask wrapper && wrapper.unwrapOnReturn
              ? wrapper.task
              : queued;
        }
      };

  private final Runnable task;
  private final TraceContext context;

  /** Whether an executor of ours added this wrapper, and so must hand back the task without it. */
  private final boolean unwrapOnReturn;

  private ContextTask(TraceContext context, Runnable task, boolean unwrapOnReturn) {
    this.context = context;
    this.task = requireNonNull(task, "task");
    this.unwrapOnReturn = unwrapOnReturn;
  }

  static Runnable of(TraceContext context, Runnable task) {
    return new ContextTask(context, task, false);
  }

  static <T extends @Nullable Object> Callable<T> of(TraceContext context, Callable<T> task) {
    requireNonNull(task, "task");
    return () -> context.call(task::call);
  }

  @Override
  public void run() {
    context.run(task);
  }

  @Override
  @SuppressWarnings("unchecked") // The same cast that the queue would have made.
  public int compareTo(Object other) {
    return ((Comparable<Object>) task)
        .compareTo(other instanceof ContextTask wrapper ? wrapper.task : other);
  }

  @Override
  public String toString() {
    return task.toString();
  }
}
