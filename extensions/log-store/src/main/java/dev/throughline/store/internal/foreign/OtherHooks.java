package dev.throughline.store.internal.foreign;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Guesses which threads are the application's shutdown hooks, which the JVM does not tell: they
 * start as it begins to exit. A wrong guess costs time, and no line.
 */
public final class OtherHooks {
  public static final String OUR_NAME = "throughline-log-store-shutdown";
  private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private volatile Set<Thread> before = liveThreads();
  private long nextLook = System.nanoTime();

  /** Warns now of a missing name, since nobody may be listening at the exit. */
  public OtherHooks() {
    boolean unused = StoreNames.HOOKS.works();
  }

  /** Notes the threads that run now, unless the JVM is exiting. For the writer's thread. */
  public void look() {
    if (System.nanoTime() - nextLook >= 0) {
      nextLook = System.nanoTime() + LOOK_NANOS;
      Set<Thread> live = liveThreads();
      try {
        // This thread is no hook, so the call only asks whether the hooks have begun.
        Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
        before = live;
      } catch (IllegalStateException exiting) {
        // Some of these may be hooks.
      }
    }
  }

  public Set<Thread> running() {
    for (int millis = 0; millis < 1000 && areBeingStarted(); millis += 10) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    }
    Set<Thread> hooks = liveThreads();
    hooks.removeAll(before);
    hooks.removeIf(
        thread ->
            thread.isDaemon()
                || thread.getName().equals(OUR_NAME)
                || Arrays.stream(thread.getStackTrace()).anyMatch(OtherHooks::outlivesHooks));
    return hooks;
  }

  /** The exiting thread starts the hooks one by one, and then joins them. */
  private static boolean areBeingStarted() {
    return Thread.getAllStackTraces().values().stream()
        .anyMatch(
            stack ->
                Arrays.stream(stack)
                        .anyMatch(
                            frame -> frame.getMethodName().equals(StoreNames.RUN_HOOKS.text()))
                    && Arrays.stream(stack)
                        .noneMatch(frame -> frame.getMethodName().equals("join")));
  }

  /** A pool's worker, or the thread that waits for the hooks. */
  private static boolean outlivesHooks(StackTraceElement frame) {
    return frame.getMethodName().equals(StoreNames.RUN_WORKER.text())
        || frame.getClassName().equals(StoreNames.SHUTDOWN.text());
  }

  private static Set<Thread> liveThreads() {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    Thread[] threads = new Thread[root.activeCount() + 16];
    return new HashSet<>(Arrays.asList(threads).subList(0, root.enumerate(threads)));
  }
}
