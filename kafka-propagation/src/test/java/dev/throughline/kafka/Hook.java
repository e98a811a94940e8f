package dev.throughline.kafka;

import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;

/** The ways to put us on a client. */
enum Hook {
  NONE,
  INTERCEPTOR,
  WRAPPER,
  BOTH;

  Producer<String, String> producer(Topic topic, String... lines) {
    Producer<String, String> producer = topic.producer(settings(Topic.PRODUCER, lines));
    return wraps() ? KafkaTrace.wrap(producer) : producer;
  }

  /** A consumer that has not yet subscribed. */
  Consumer<String, String> member(Topic topic, String... lines) {
    Consumer<String, String> consumer = topic.member(settings(Topic.CONSUMER, lines));
    return wraps() ? KafkaTrace.wrap(consumer) : consumer;
  }

  private boolean wraps() {
    return this == WRAPPER || this == BOTH;
  }

  private String settings(String interceptor, String... lines) {
    return String.join("\n", lines)
        + "\n"
        + (this == INTERCEPTOR || this == BOTH ? interceptor : "");
  }
}
