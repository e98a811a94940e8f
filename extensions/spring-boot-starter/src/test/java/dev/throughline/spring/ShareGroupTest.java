package dev.throughline.spring;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import dev.throughline.brokers.KafkaBroker;
import dev.throughline.fixtures.Seen;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.AcknowledgeType;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.config.ShareKafkaListenerContainerFactory;
import org.springframework.kafka.core.DefaultShareConsumerFactory;
import org.springframework.kafka.core.KafkaTemplate;

class ShareGroupTest {
  static class Listeners {
    private final Seen seen;

    Listeners(Seen seen) {
      this.seen = seen;
    }

    @Bean
    static ShareKafkaListenerContainerFactory<String, String> shared(Seen seen) {
      var factory =
          new ShareKafkaListenerContainerFactory<>(
              new DefaultShareConsumerFactory<String, String>(
                  Map.of(
                      "bootstrap.servers", KafkaBroker.shared().bootstrapServers(),
                      "key.deserializer", StringDeserializer.class,
                      "value.deserializer", StringDeserializer.class)));
      factory.setShareConsumerRecordRecoverer(
          (record, failure) -> {
            seen.at("recovered");
            return AcknowledgeType.REJECT;
          });
      return factory;
    }

    @KafkaListener(topics = "${name}", groupId = "${name}", containerFactory = "shared")
    void refuse(String order) {
      seen.at(order);
      throw new IllegalStateException();
    }
  }

  @ParameterizedTest
  @CsvSource({"true,A", "false,none"})
  @SuppressWarnings("unchecked")
  void aListenerAndItsRecovererHaveTheRecordsId(boolean on, String id) throws Exception {
    String[] properties = App.withBrokers("throughline.enabled=" + on);
    try (App app = App.start("none", List.of(Listeners.class), properties)) {
      // A new share group gets only what is sent after it has joined.
      await()
          .until(
              () -> {
                try (var scope = Trace.open("A")) {
                  app.bean(KafkaTemplate.class).send(app.property("name"), "order").join();
                }
                return !app.seen().all().isEmpty();
              });

      assertThat(app.seen().take(2)).containsExactly("order=" + id, "recovered=" + id);
    }
  }
}
