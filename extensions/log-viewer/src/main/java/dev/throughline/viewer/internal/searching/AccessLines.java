package dev.throughline.viewer.internal.searching;

import dev.throughline.store.StoredHop;
import dev.throughline.viewer.internal.formats.Event;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Recovers hops from the lines of Throughline's access log. */
final class AccessLines {
  private static final String LOGGER = "dev.throughline.access";
  private static final String ORIGIN = "idOrigin";
  private static final double MAX_MILLIS = 1e12;

  private AccessLines() {}

  static @Nullable StoredHop hopOf(Event line) {
    Instant end = line.time();
    Map<String, @Nullable Object> fields = line.fields();
    if (end == null
        || !LOGGER.equals(line.logger())
        || !(fields.get("latencyMs") instanceof Number millis)
        || !(millis.doubleValue() >= 0 && millis.doubleValue() < MAX_MILLIS)
        || !(fields.get("operation") instanceof String operation)
        || !(fields.get("outcome") instanceof String outcome)) {
      return null;
    }
    return new StoredHop(
        Objects.toString(line.hopId(), ""),
        line.service(),
        Objects.toString(fields.get("transport"), ""),
        operation,
        outcome,
        Objects.toString(fields.get("status"), null),
        end.minusNanos((long) (millis.doubleValue() * 1e6)),
        end,
        fields.get(ORIGIN) instanceof String origin ? Map.of(ORIGIN, origin) : Map.of(),
        Objects.toString(fields.get("requestBody"), null),
        Objects.toString(fields.get("responseBody"), null));
  }
}
