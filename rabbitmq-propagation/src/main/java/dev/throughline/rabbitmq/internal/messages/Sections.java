package dev.throughline.rabbitmq.internal.messages;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The two places where an AMQP 1.0 message keeps what other transports call headers.
 *
 * @param annotations its message annotations
 * @param properties its application properties
 */
public record Sections(Map<String, Object> annotations, Map<String, Object> properties) {
  /** For reading: the maps stay the message's own. */
  public static Sections of(
      @Nullable Map<String, Object> annotations, @Nullable Map<String, Object> properties) {
    return new Sections(
        annotations == null ? Map.of() : annotations, properties == null ? Map.of() : properties);
  }

  /** For writing. */
  public Sections copy() {
    return new Sections(new LinkedHashMap<>(annotations), new LinkedHashMap<>(properties));
  }
}
