package dev.throughline.kafka.internal.camel;

import dev.throughline.kafka.internal.foreign.KafkaNames;
import java.util.List;
import java.util.Objects;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;

/** Where in Kafka a message was read. */
record Origin(String topic, Object partition, Object offset) {
  /** Null for a message that is not a record, or has had its headers removed. */
  static @Nullable Origin of(Message message) {
    if (KafkaNames.CAMEL.works()) {
      for (List<String> names : KafkaNames.CAMEL_HEADERS) {
        Object offset = message.getHeader(names.get(2));
        if (offset != null) {
          return new Origin(
              Objects.toString(message.getHeader(names.get(0)), ""),
              Objects.requireNonNullElse(message.getHeader(names.get(1)), -1),
              offset);
        }
      }
    }
    return null;
  }
}
