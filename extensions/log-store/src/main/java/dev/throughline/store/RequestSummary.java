package dev.throughline.store;

import java.time.Duration;
import java.time.Instant;

/**
 * A request in a list.
 *
 * @param failed whether a hop failed or a line was logged at ERROR
 * @param service the service that saw it first
 * @param title the first hop's operation, or else up to 200 characters of the first line
 */
public record RequestSummary(
    String id, Instant start, Instant end, boolean failed, String service, String title) {
  /** Returns the time from its first hop or line to its last. */
  public Duration duration() {
    return Duration.between(start, end);
  }
}
