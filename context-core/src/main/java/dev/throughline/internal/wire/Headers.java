package dev.throughline.internal.wire;

import org.jspecify.annotations.Nullable;

/**
 * The headers of one kind of message, as text. No method throws.
 *
 * @param <C> the message
 */
public interface Headers<C> {
  /** A header's value, or null. */
  @Nullable String get(C message, String name);

  /** Every value of a list header, joined by commas; empty if there is none. */
  String getJoined(C message, String name);

  /** Replaces every header of this name with one. */
  void set(C message, String name, String value);

  /** Warns of a header's value, on a line that has no other request's id. */
  void reject(String name, String cause);
}
