package dev.throughline;

import dev.throughline.internal.ids.Ids;
import dev.throughline.internal.ids.RandomIds;
import dev.throughline.internal.warnings.Warnings;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reports what a peer or the user's code got wrong. A message is read before its scope opens, when
 * the thread may show another request's id, so these warnings have none.
 */
final class Faults {
  private Faults() {}

  /** Hides the thread's request from {@code work}, and so from its warnings. */
  static <T extends @Nullable Object> T apart(Supplier<T> work) {
    return ScopeStack.current().isEmpty() ? work.get() : TraceContext.empty().call(work::get);
  }

  /** A valid new id, whatever the user's generator does. */
  @SuppressWarnings("ReferenceEquality")
  static String newId(IdGenerator generator, Function<String, @Nullable String> headers) {
    // Checking the default generator's id would cost as much as making it.
    if (generator == IdGenerator.uuid4()) {
      return RandomIds.uuid4();
    }
    try {
      String id = generator.newId(headers);
      if (id != null && Ids.isValid(id)) {
        return id;
      }
      blame("id generator", generator, "returned an invalid id", null);
    } catch (Throwable e) {
      contain("id generator", generator, e);
    }
    return RandomIds.uuid4();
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

  private static void blame(String role, Object culprit, String deed, @Nullable Throwable cause) {
    String message =
        "Throughline caught a fault. The " + role + " " + culprit.getClass().getName() + " " + deed;
    TraceContext.empty().run(() -> Warnings.warn(message, cause));
  }
}
