package dev.throughline.internal.mdc;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.helpers.SubstituteLoggerFactory;

/**
 * Some back ends copy the MDC into each new thread, so a pool's thread keeps the entries of the
 * request in which it was born. There, a list of our entries is inherited along with them, and the
 * thread's first scope takes out those and no others.
 */
public final class InheritedMdc {
  /** These only spare the probe, so a renaming costs nothing and they are in no register. */
  private static final Set<String> KNOWN_NOT_TO_INHERIT =
      Set.of("ch.qos.logback.classic.util.LogbackMDCAdapter", "org.slf4j.helpers.NOPMDCAdapter");

  private static final String PROBE_KEY = "throughline.probe";

  /** Holds JDK types alone, and nothing once a thread's last scope has closed. */
  private static final InheritableThreadLocal<@Nullable Map<String, String>> OURS =
      new InheritableThreadLocal<>();

  private static volatile boolean examined;
  private static volatile boolean passedOn = true;

  private InheritedMdc() {}

  /** Whether new threads inherit the MDC. In doubt they do, which costs time and nothing else. */
  public static boolean isPassedOn() {
    return passedOn;
  }

  /** Takes note of what this thread shows now. */
  public static void note(@Nullable Map<String, String> entries) {
    OURS.set(entries);
  }

  /** Removes what this thread, which has no scope, was born with. */
  public static void discard() {
    if (!examined) {
      examine();
    }
    Map<String, String> inherited = passedOn ? OURS.get() : null;
    if (inherited != null) {
      inherited.forEach(
          (key, value) -> {
            if (value.equals(MDC.get(key))) {
              MDC.remove(key);
            }
          });
    }
  }

  private static void examine() {
    ILoggerFactory loggers = LoggerFactory.getILoggerFactory();
    // While SLF4J is starting, the MDC is a stand-in's.
    if (loggers instanceof SubstituteLoggerFactory || !isFirstToExamine()) {
      return;
    }
    try {
      passedOn =
          !KNOWN_NOT_TO_INHERIT.contains(MDC.getMDCAdapter().getClass().getName()) && probe();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return;
    } catch (ExecutionException | TimeoutException | SecurityException | OutOfMemoryError e) {
      return; // No thread could tell us, so the doubt stays.
    }
    if (passedOn) {
      loggers
          .getLogger("dev.throughline")
          .warn(
              "This logging back end copies the MDC into new threads, so unwrapped work on a"
                  + " thread that was started during a request logs that request's id and fields."
                  + " Wrap every pool with Trace.wrap, or turn the MDC's inheritance off.");
    }
  }

  private static synchronized boolean isFirstToExamine() {
    boolean first = !examined;
    examined = true;
    return first;
  }

  /** No API tells, and Log4j2 alone has three ways to set it. */
  private static boolean probe() throws InterruptedException, ExecutionException, TimeoutException {
    FutureTask<Boolean> seen = new FutureTask<>(() -> MDC.get(PROBE_KEY) != null);
    try (MDC.MDCCloseable mark = MDC.putCloseable(PROBE_KEY, "set")) {
      Thread thread = new Thread(seen, "throughline-mdc-probe");
      thread.setDaemon(true);
      thread.start();
    }
    return seen.get(5, SECONDS);
  }
}
