package dev.throughline.errors;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.Scope;
import dev.throughline.Trace;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs work that no request began, such as a scheduled job, as a request with a new id. */
public final class Jobs {
  private static final Logger log = LoggerFactory.getLogger("dev.throughline.errors");

  private Jobs() {}

  /** Work that may throw anything. */
  @FunctionalInterface
  public interface Job {
    /** Does the work. */
    void run() throws Exception;
  }

  /** As {@link #call}, for a job without a result. */
  public static void run(String name, Job job) {
    call(
        name,
        () -> {
          job.run();
          return name;
        });
  }

  /**
   * Calls the job with a new id and the field {@code job}. A failure is logged once, with its code.
   *
   * @throws CodedException if the job threw any exception; an {@code Error} passes as it is
   */
  @CanIgnoreReturnValue
  public static <T extends @Nullable Object> T call(String name, Callable<T> job) {
    try (Scope scope = Trace.open()) {
      Trace.put("job", name);
      try {
        return job.call();
      } catch (Throwable e) {
        CodedException failure = CodedException.from(e);
        failure.logOnce(log);
        if (e instanceof Error fatal) {
          throw fatal;
        }
        if (e instanceof InterruptedException) {
          Thread.currentThread().interrupt();
        }
        throw failure;
      }
    }
  }
}
