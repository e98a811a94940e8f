package dev.throughline;

import dev.throughline.internal.text.LogText;
import dev.throughline.internal.warnings.Warnings;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds scopes that were not closed, for tests. Tracking takes a stack trace for each scope, so it
 * is on only with {@code throughline.strict} or after {@link #track}.
 */
public final class ScopeLeaks {
  private static final int MAX_TRACKED = 10_000;
  private static final Set<Throwable> UNCLOSED = new LinkedHashSet<>();

  private ScopeLeaks() {}

  /** Turns tracking on for the rest of this process's life, whatever the settings say. */
  public static void track() {
    ProcessSettings.stayStrict(true);
  }

  /**
   * Returns where each scope was opened that is still open, on any thread, or that had to be closed
   * by an outer one. A scope is the same {@code Throwable} in every call. The newest 10,000 are
   * kept.
   */
  public static List<Throwable> unclosed() {
    synchronized (UNCLOSED) {
      return List.copyOf(UNCLOSED);
    }
  }

  static Throwable opened(@Nullable String id) {
    Throwable origin =
        new Throwable(
            "The scope of "
                + (id == null ? "no request" : id)
                + " was opened here, on thread "
                + LogText.quote(Thread.currentThread().getName()));
    synchronized (UNCLOSED) {
      if (UNCLOSED.size() == MAX_TRACKED) {
        UNCLOSED.remove(UNCLOSED.iterator().next());
      }
      UNCLOSED.add(origin);
    }
    return origin;
  }

  static void closed(Throwable origin, boolean leaked) {
    if (leaked) {
      Warnings.leaked(origin);
      return;
    }
    synchronized (UNCLOSED) {
      UNCLOSED.remove(origin);
    }
  }
}
