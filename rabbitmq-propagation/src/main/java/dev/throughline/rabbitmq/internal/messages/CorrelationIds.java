package dev.throughline.rabbitmq.internal.messages;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.jspecify.annotations.Nullable;

/**
 * The broker moves a binary AMQP 1.0 correlation id into the header {@code x-correlation-id}.
 * Nobody meant those bytes as a request's id, so they are neither read nor rejected.
 */
public final class CorrelationIds {
  private CorrelationIds() {}

  /** Returns a header's value, or null if it is such bytes. */
  public static @Nullable Object unlessBinary(String name, @Nullable Object value) {
    if (value == null || !name.equalsIgnoreCase("x-correlation-id")) {
      return value;
    }
    // On their way to another client, bytes that happen to be UTF-8 become a string.
    Object text = value instanceof byte[] bytes ? new String(bytes, ISO_8859_1) : value;
    return text instanceof String chars && chars.chars().anyMatch(CorrelationIds::isNotText)
        ? null
        : value;
  }

  private static boolean isNotText(int c) {
    return c > '~' || (c < ' ' && c != '\t');
  }
}
