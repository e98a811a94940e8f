package dev.throughline.store;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Says that rows may be missing: from one request or, with no id, from any that was under way at
 * that time.
 */
record Gap(@Nullable String requestId, long since, long until) {
  /** How long before or after its stored rows a request is thought able to have had others. */
  private static final long MARGIN = Micros.of(Duration.ofMinutes(1));

  /** The gap as it is stored. */
  Gap widened() {
    return requestId != null ? this : new Gap(null, since - MARGIN, until + MARGIN);
  }
}
