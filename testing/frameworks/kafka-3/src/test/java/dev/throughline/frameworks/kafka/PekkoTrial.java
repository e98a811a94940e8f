package dev.throughline.frameworks.kafka;

import static dev.throughline.frameworks.kafka.Shop.asText;

import dev.throughline.Scope;
import dev.throughline.kafka.KafkaTrace;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.kafka.ConsumerSettings;
import org.apache.pekko.kafka.ProducerSettings;
import org.apache.pekko.kafka.Subscriptions;
import org.apache.pekko.kafka.javadsl.Consumer;
import org.apache.pekko.kafka.javadsl.Producer;
import org.apache.pekko.stream.javadsl.Source;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PekkoTrial {
  @RegisterExtension final Shop shop = new Shop();

  private final ActorSystem system = ActorSystem.create();
  private final Source<ConsumerRecord<String, String>, Consumer.Control> orders =
      Consumer.plainSource(
          ConsumerSettings.create(system, new StringDeserializer(), new StringDeserializer())
              .withProperties(asText(shop.consumerSettings())),
          Subscriptions.topics(shop.orders));

  @AfterEach
  void stop() {
    system.terminate();
    system.getWhenTerminated().toCompletableFuture().join();
  }

  @Test
  void withConfigurationAlone() {
    send(orders.map(record -> shop.billOrGiveUp(record.value())));

    shop.expectRightOnlyAt();
    shop.expectAdviceFor("Pekko Connectors");
  }

  @Test
  void withTheRecipe() {
    var results =
        orders.map(
            record -> {
              try (Scope scope = KafkaTrace.open(record)) {
                return KafkaTrace.stamp(shop.billOrGiveUp(record.value()));
              }
            });
    send(results);

    shop.expectAllRight();
  }

  private void send(Source<ProducerRecord<String, String>, Consumer.Control> results) {
    var settings =
        ProducerSettings.create(system, new StringSerializer(), new StringSerializer())
            .withProperties(asText(shop.producerSettings()));
    results.async().to(Producer.plainSink(settings)).run(system);
  }
}
