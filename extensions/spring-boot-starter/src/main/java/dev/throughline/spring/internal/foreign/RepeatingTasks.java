package dev.throughline.spring.internal.foreign;

import java.lang.StackWalker.StackFrame;
import org.springframework.scheduling.concurrent.ConcurrentTaskScheduler;

/** Tells a scheduler's hook, by public names on the stack, that the task at hand may repeat. */
public final class RepeatingTasks {
  private static final int MAX_FRAMES = 24;
  private static final String SPRINGS_SCHEDULERS = ConcurrentTaskScheduler.class.getPackageName();

  private RepeatingTasks() {}

  /** Also true under Spring's schedulers, which run a cron job as a chain of one-off tasks. */
  public static boolean isSchedulingOne() {
    return StackWalker.getInstance()
        .walk(frames -> frames.limit(MAX_FRAMES).anyMatch(RepeatingTasks::repeats));
  }

  private static boolean repeats(StackFrame frame) {
    return frame.getMethodName().equals("scheduleAtFixedRate")
        || frame.getMethodName().equals("scheduleWithFixedDelay")
        || frame.getClassName().startsWith(SPRINGS_SCHEDULERS);
  }
}
