package dev.throughline.frameworks.kafka;

import static dev.throughline.frameworks.kafka.Shop.asText;

import dev.throughline.Scope;
import dev.throughline.kafka.KafkaTrace;
import io.vertx.core.Vertx;
import io.vertx.kafka.client.consumer.KafkaConsumer;
import io.vertx.kafka.client.producer.KafkaProducer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class VertxTrial {
  @RegisterExtension final Shop shop = new Shop();

  private final Vertx vertx = Vertx.vertx();
  private final KafkaConsumer<String, String> consumer =
      KafkaConsumer.create(vertx, asText(shop.consumerSettings()));
  private final KafkaProducer<String, String> producer =
      KafkaProducer.create(vertx, asText(shop.producerSettings()));

  @AfterEach
  void stop() {
    consumer.close().await();
    producer.close().await();
    vertx.close().await();
  }

  @Test
  void withConfigurationAlone() {
    consumer.handler(record -> producer.asStream().send(shop.billOrGiveUp(record.value())));
    consumer.subscribe(shop.orders).await();

    shop.expectRightOnlyAt();
  }

  @Test
  void withTheRecipe() {
    consumer.handler(
        record -> {
          try (Scope scope = KafkaTrace.open(record.record())) {
            producer.asStream().send(KafkaTrace.stamp(shop.billOrGiveUp(record.value())));
          }
        });
    consumer.subscribe(shop.orders).await();

    shop.expectAllRight();
  }
}
