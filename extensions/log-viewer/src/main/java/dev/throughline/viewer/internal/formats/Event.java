package dev.throughline.viewer.internal.formats;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One thing that was logged, from a source of any kind.
 *
 * @param ids the ids of the request that wrote it, the most trusted first
 * @param otherIds what else it has under id keys, such as the id in a payload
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
    List<String> otherIds,
    @Nullable String text) {

  /** Whether the line has this id at all, as its own or in passing. */
  public boolean has(String id) {
    return ids.contains(id) || otherIds.contains(id) || (text != null && Words.contains(text, id));
  }

  /** Whether the request with this id wrote the line. */
  public boolean belongsTo(String id) {
    return ids.contains(id) || possibleIds().contains(id);
  }

  /**
   * In a layout that we do not know, any field of the head may be the id. Against an id key in the
   * message, only a field in square brackets counts.
   */
  public Set<String> possibleIds() {
    if (text == null) {
      return Set.of();
    }
    Set<String> head = Words.ofHead(message);
    if (!ids.isEmpty() && !ids.get(0).equals(text)) {
      boolean settled = Words.areAmong(head, ids.get(0));
      head.removeIf(field -> settled || !message.contains("[" + field + "]"));
    }
    head.removeIf(field -> ids.contains(field) || !Words.contains(text, field));
    return head;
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
