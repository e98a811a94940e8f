package dev.throughline.viewer.internal.searching;

import dev.throughline.store.StoredHop;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Which service failed: that of the failed hop that ended first, since its callers fail after it,
 * or else that of the first error line.
 */
final class Blame {
  private static final int MAX_NAME = 200;

  private @Nullable String service;
  private Instant when = Instant.MAX;
  private boolean ofHop;

  void add(StoredHop hop) {
    if (Outcome.of(hop) == Outcome.FAILED && (!ofHop || hop.end().isBefore(when))) {
      ofHop = true;
      service = hop.service();
      when = hop.end();
    }
  }

  void addError(String by, @Nullable Instant time) {
    if (!ofHop && (service == null || (time != null && time.isBefore(when)))) {
      service = by;
      when = time == null ? Instant.MAX : time;
    }
  }

  @Nullable String service() {
    return service == null ? null : service.substring(0, Math.min(service.length(), MAX_NAME));
  }
}
