package dev.throughline.kafka.internal.camel;

import java.util.Objects;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;

/** Where in Kafka a message was read. */
record Origin(String topic, Object partition, Object offset) {
  /** Null for a message that is not a record, or has had its headers removed. */
  static @Nullable Origin of(Message message) {
    Origin origin = of(message, "CamelKafkaTopic", "CamelKafkaPartition", "CamelKafkaOffset");
    // The names in older releases of Camel.
    return origin != null ? origin : of(message, "kafka.TOPIC", "kafka.PARTITION", "kafka.OFFSET");
  }

  private static @Nullable Origin of(
      Message message, String topicName, String partitionName, String offsetName) {
    Object offset = message.getHeader(offsetName);
    return offset == null
        ? null
        : new Origin(
            Objects.toString(message.getHeader(topicName), ""),
            Objects.requireNonNullElse(message.getHeader(partitionName), -1),
            offset);
  }
}
