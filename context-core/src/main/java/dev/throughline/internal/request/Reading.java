package dev.throughline.internal.request;

/**
 * What was read from a message. It holds only text, so that it can never keep its message alive.
 *
 * @param source how the id came about
 */
public record Reading(String id, Source source, Fields fields, Refusal refusal) {
  /** The API's {@code Origin} has the same constants. */
  public enum Source {
    OPENED,
    RECEIVED,
    MISSING,
    REFUSED
  }
}
