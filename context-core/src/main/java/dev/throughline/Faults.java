package dev.throughline;

import dev.throughline.internal.warnings.Warnings;
import org.jspecify.annotations.Nullable;

/**
 * Reports what a peer or the user's code got wrong. A message is read before its scope opens, when
 * the thread may show another request's id, so these warnings have none.
 */
final class Faults {
  private Faults() {}

  /** Hides the thread's request from {@code work}, and so from its warnings. */
  static <T extends @Nullable Object> T apart(Trace.Work<T, RuntimeException> work) {
    return Trace.currentId() == null ? work.call() : TraceContext.empty().call(work);
  }

  static void rejected(String header, String cause) {
    TraceContext.empty().run(() -> Warnings.rejected(header, cause));
  }

  /** Reports a failure of the user's code, which must not cost the request. */
  static void contain(String role, Object culprit, Throwable failure) {
    if (failure instanceof OutOfMemoryError fatal) {
      throw fatal;
    }
    if (failure instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    blame(role, culprit, "threw", failure);
  }

  static void blame(String role, Object culprit, String deed, @Nullable Throwable cause) {
    String message = "The " + role + " " + culprit.getClass().getName() + " " + deed;
    TraceContext.empty().run(() -> Warnings.warn(message, cause));
  }
}
