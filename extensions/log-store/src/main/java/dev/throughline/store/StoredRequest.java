package dev.throughline.store;

import java.util.List;

/**
 * All that a store has for one id, in time order.
 *
 * @param mayBeIncomplete whether lines or hops may be missing: a writer lost some, retention has
 *     reached this request's time, or there are more than one result holds
 */
public record StoredRequest(
    String id, List<StoredHop> hops, List<StoredLine> lines, boolean mayBeIncomplete) {
  /** Whether the store has no hop and no line with this id. */
  public boolean isEmpty() {
    return hops.isEmpty() && lines.isEmpty();
  }
}
