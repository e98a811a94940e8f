package dev.throughline.spring.internal.threads;

import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.foreign.Stacks;
import dev.throughline.spring.internal.foreign.StarterNames;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableScheduledFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.TaskDecorator;

/** Our task decorator, around the user's own. */
record Decorator(@Nullable TaskDecorator own, boolean ofScheduler) implements TaskDecorator {
  private static final int FRAMES_TO_SCHEDULER = 17;

  @Override
  public Runnable decorate(Runnable task) {
    if (!ofScheduler) {
      return Trace.currentId() != null && ListenerThreads.areStarting()
          ? TraceContext.empty().call(() -> Trace.wrap(withOwn(task)))
          : Trace.wrap(withOwn(task));
    }
    if (Trace.currentId() == null || !repeats(task)) {
      return JobRun.once(withOwn(task));
    }
    // A decorator that copies the MDC must not find the id of whoever registers the job.
    return new JobRun(TraceContext.empty().call(() -> withOwn(task)));
  }

  private Runnable withOwn(Runnable task) {
    if (own == null) {
      return task;
    }
    // It may replace the MDC, so a job shows its id again. Inside a future, JobPool sees to that.
    boolean showAgain = ofScheduler && !(task instanceof Future);
    return own.decorate(showAgain ? () -> Trace.current().run(task) : task);
  }

  /** Spring shows a decorator nothing of a trigger, so only the caller tells. */
  private static boolean repeats(Runnable task) {
    return (task instanceof RunnableScheduledFuture<?> future && future.isPeriodic())
        || !StarterNames.JOBS.works()
        || Stacks.look(
            frames -> frames.limit(FRAMES_TO_SCHEDULER).anyMatch(Decorator::registersJob), true);
  }

  private static boolean registersJob(StackWalker.StackFrame frame) {
    return StarterNames.JOB_FRAMES.stream().anyMatch(name -> name.isAt(frame));
  }
}
