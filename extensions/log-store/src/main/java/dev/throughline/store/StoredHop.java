package dev.throughline.store;

import dev.throughline.TraceContext.Origin;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An inbound call or message that has ended.
 *
 * @param outcome {@code OK}, {@code FAILED}, {@code CANCELLED} or {@code UNKNOWN}
 * @param status the transport's own word for the outcome
 * @param fields the request's fields and the hop's details, with {@code error} if it threw
 */
public record StoredHop(
    String id,
    String service,
    String transport,
    String operation,
    String outcome,
    @Nullable String status,
    Instant start,
    Instant end,
    Map<String, @Nullable Object> fields,
    @Nullable String requestBody,
    @Nullable String responseBody) {
  /**
   * Returns how the hop came by its id, which is its field {@code idOrigin}. It is null for a hop
   * that a release before 0.3.0 stored.
   *
   * @since 0.3.0
   */
  public @Nullable Origin origin() {
    return OriginField.read(fields.get(OriginField.NAME));
  }
}
