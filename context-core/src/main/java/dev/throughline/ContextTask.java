package dev.throughline;

import static java.util.Objects.requireNonNull;

/** A task with the context that it runs in. */
sealed class ContextTask implements Runnable {
  final Runnable task;
  private final TraceContext context;

  /** Whether an executor of ours added this wrapper, and so must hand back the task without it. */
  private final boolean unwrapOnReturn;

  private ContextTask(TraceContext context, Runnable task, boolean unwrapOnReturn) {
    this.context = context;
    this.task = requireNonNull(task, "task");
    this.unwrapOnReturn = unwrapOnReturn;
  }

  static Runnable of(TraceContext context, Runnable task) {
    return of(context, task, false);
  }

  private static Runnable of(TraceContext context, Runnable task, boolean unwrapOnReturn) {
    return task instanceof Comparable
        ? new Ordered(context, task, unwrapOnReturn)
        : new ContextTask(context, task, unwrapOnReturn);
  }

  static Runnable submitted(Runnable task) {
    return of(Trace.current(), task, true);
  }

  /** The task as the application passed it to {@link #submitted}. */
  static Runnable asSubmitted(Runnable queued) {
    return queued instanceof ContextTask wrapper && wrapper.unwrapOnReturn ? wrapper.task : queued;
  }

  @Override
  public void run() {
    context.run(task);
  }

  @Override
  public String toString() {
    return task.toString();
  }

  /** Keeps a task's place in a pool that has a priority queue. */
  @SuppressWarnings("ComparableType") // The queue may hold bare tasks too.
  private static final class Ordered extends ContextTask implements Comparable<Object> {
    Ordered(TraceContext context, Runnable task, boolean unwrapOnReturn) {
      super(context, task, unwrapOnReturn);
    }

    @Override
    @SuppressWarnings("unchecked") // The same cast that the queue would have made.
    public int compareTo(Object other) {
      return ((Comparable<Object>) task)
          .compareTo(other instanceof ContextTask wrapper ? wrapper.task : other);
    }
  }
}
