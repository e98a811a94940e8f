package dev.throughline.logging;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.versions.Requirement;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs how long work took, under the id and also when it fails, to the logger {@code
 * dev.throughline.timing}.
 */
public final class Timing {
  private static final Logger log = LoggerFactory.getLogger("dev.throughline.timing");

  private Timing() {}

  /** Times a block. */
  public static void run(String name, Runnable work) {
    call(
        name,
        () -> {
          work.run();
          return name;
        });
  }

  /** Times a block that returns a value. Its exceptions pass through as they are. */
  @CanIgnoreReturnValue
  public static <T extends @Nullable Object, E extends Exception> T call(
      String name, Trace.Work<T, E> work) throws E {
    Requirement.FLUENT_LOGGING.check("Timing");
    long start = System.nanoTime();
    try {
      T result = work.call();
      report(name, start, null);
      return result;
    } catch (Throwable e) {
      report(name, start, e);
      throw e;
    }
  }

  /**
   * Times a future from before {@code work} starts it until it completes, and returns that same
   * future.
   */
  @CanIgnoreReturnValue
  public static <F extends CompletionStage<?>> F future(String name, Supplier<F> work) {
    Requirement.FLUENT_LOGGING.check("Timing");
    long start = System.nanoTime();
    F future;
    try {
      future = work.get();
    } catch (Throwable e) {
      report(name, start, e);
      throw e;
    }
    TraceContext context = Trace.current();
    var unused =
        future.whenComplete((result, failure) -> context.run(() -> report(name, start, failure)));
    return future;
  }

  private static void report(String name, long start, @Nullable Throwable failure) {
    double millis = TimeUnit.NANOSECONDS.toMicros(System.nanoTime() - start) / 1000.0;
    log.atInfo()
        .addKeyValue("timer", name)
        .addKeyValue("durationMs", millis)
        .addKeyValue("outcome", failure == null ? "OK" : "FAILED")
        .log("{} {} {} ms", name, failure == null ? "took" : "failed after", millis);
  }
}
