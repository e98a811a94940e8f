package dev.throughline.store;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A log line, as it was after masking.
 *
 * @param hopId the {@link StoredHop#id} of the hop that logged it, if that is known
 * @param fields the MDC and the key-values, as maps, lists, numbers, booleans and text
 */
public record StoredLine(
    Instant time,
    String service,
    @Nullable String hopId,
    String level,
    String logger,
    String thread,
    String message,
    Map<String, @Nullable Object> fields,
    @Nullable String stackTrace) {}
