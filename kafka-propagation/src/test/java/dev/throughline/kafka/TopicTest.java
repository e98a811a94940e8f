package dev.throughline.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.fixtures.Seen;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;

/** Gives each test a topic, and checks that the test's thread ends without an id. */
abstract class TopicTest {
  final Topic topic = new Topic();
  final Seen seen = new Seen();

  @AfterEach
  final void closeTopic() {
    String left = Seen.id();
    topic.close();
    assertThat(left).isEqualTo(Seen.NONE);
  }

  /** Leaves a loop at its first record. */
  static void breakOutOf(Iterable<ConsumerRecord<String, String>> records) {
    for (ConsumerRecord<String, String> record : records) {
      if (record.value() != null) {
        break;
      }
    }
  }

  /** Notes the id that a plain loop sees at each record. */
  final void loop(Iterable<ConsumerRecord<String, String>> records) {
    for (ConsumerRecord<String, String> record : records) {
      seen.at(record.value());
    }
  }
}
