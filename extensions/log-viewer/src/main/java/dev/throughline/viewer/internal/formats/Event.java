package dev.throughline.viewer.internal.formats;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One thing that was logged, from a source of any kind.
 *
 * @param ids the values of its id keys, the most trusted first
 * @param text what was written, if it is to be searched for the id as a word
 */
public record Event(
    @Nullable Instant time,
    @Nullable String level,
    String service,
    @Nullable String hopId,
    @Nullable String logger,
    @Nullable String thread,
    String message,
    Map<String, @Nullable Object> fields,
    @Nullable String stackTrace,
    List<String> ids,
    @Nullable String text) {

  public boolean belongsTo(String id) {
    return ids.contains(id) || (text != null && Words.contains(text, id));
  }

  public boolean isError() {
    return "ERROR".equals(level) || "FATAL".equals(level);
  }

  /** About how many bytes of heap it holds. */
  public long weight() {
    return 200 + weightOf(message) + weightOf(stackTrace) + weightOf(text) + weightOf(fields);
  }

  private static long weightOf(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      return 80 + weightOf(map.keySet()) + weightOf(map.values());
    }
    if (value instanceof Collection<?> items) {
      return 40 + items.stream().mapToLong(Event::weightOf).sum();
    }
    return 50 + (value instanceof String text ? 2L * text.length() : 0);
  }
}
