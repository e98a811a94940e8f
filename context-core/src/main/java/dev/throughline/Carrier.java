package dev.throughline;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the headers of one kind of message. It makes no decisions: a {@link Propagator}
 * parses, checks and chooses.
 *
 * <p>A carrier is called by many threads at once. Names are passed in lower case and must match in
 * any letter case. If a method throws, the message goes on and a rate-limited warning is logged.
 *
 * @param <C> the message, or the part of it that holds the headers
 */
public interface Carrier<C> {
  /**
   * Returns a header's value, or null if it is absent. Of repeated headers, return the one that the
   * transport's own getter would.
   *
   * @return text, UTF-8 bytes, or a {@code Byte}, {@code Short}, {@code Integer} or {@code Long};
   *     any other type is rejected as bad input
   */
  @Nullable Object get(C message, String name);

  /**
   * Returns every value of a header, first to last, without nulls. Override this where a header can
   * repeat, so that no {@code baggage} is lost.
   */
  default List<?> getAll(C message, String name) {
    Object value = get(message, name);
    return value == null ? List.of() : List.of(value);
  }

  /**
   * Replaces every header of this name, in any letter case, with one. The value is ASCII. A header
   * that is already there should keep its spelling and its place.
   */
  void set(C message, String name, String value);

  /**
   * As {@link #set}, for a request's own id. Override this to encode the id once for all of that
   * request's messages.
   *
   * @param encoded what any carrier last returned for this id, perhaps for another name, or null;
   *     use it only if it is of a type that is your transport's alone
   * @return an immutable form of the id, for the request to keep
   */
  default @Nullable Object setId(C message, String name, String id, @Nullable Object encoded) {
    set(message, name, id);
    return encoded;
  }

  /** Returns the carrier for a map of headers, such as an outbox row's or a queued job's. */
  static Carrier<Map<String, String>> forMap() {
    return MapCarrier.INSTANCE;
  }
}
