package dev.throughline.store;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * When each request that is under way in this process first logged. If the store has it beginning
 * later, its start is missing, whatever took it. Thread-safe.
 */
final class Beginnings {
  // Weak, because a request's context holds its id for as long as it runs, and no longer.
  private final Map<String, Long> times = new WeakHashMap<>();

  /** Returns the earliest time that is known for the request, which may be this one. */
  @CanIgnoreReturnValue
  synchronized long note(String requestId, long time) {
    return times.merge(requestId, time, Math::min);
  }
}
