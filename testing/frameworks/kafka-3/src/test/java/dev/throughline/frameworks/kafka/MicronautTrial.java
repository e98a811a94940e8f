package dev.throughline.frameworks.kafka;

import dev.throughline.Scope;
import dev.throughline.kafka.KafkaTrace;
import io.micronaut.configuration.kafka.annotation.KafkaClient;
import io.micronaut.configuration.kafka.annotation.KafkaListener;
import io.micronaut.configuration.kafka.annotation.OffsetReset;
import io.micronaut.configuration.kafka.annotation.Topic;
import io.micronaut.context.ApplicationContext;
import io.micronaut.context.annotation.Requires;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MicronautTrial {
  @RegisterExtension final Shop shop = new Shop();

  private ApplicationContext context;

  @AfterEach
  void stop() {
    context.close();
  }

  @Test
  void withConfigurationAlone() {
    start("plain");

    shop.expectRightOnlyAt();
    shop.expectAdviceFor("Micronaut");
  }

  @Test
  void withTheRecipe() {
    start("traced");

    shop.expectAllRight();
  }

  private void start(String listener) {
    Map<String, Object> settings = new HashMap<>();
    settings.put("listener", listener);
    settings.put("orders.topic", shop.orders);
    settings.put("kafka.bootstrap.servers", shop.servers);
    shop.consumerSettings()
        .forEach((key, value) -> settings.put("kafka.consumers.default." + key, value));
    shop.producerSettings()
        .forEach((key, value) -> settings.put("kafka.producers.default." + key, value));
    // Micronaut must not look for a cloud around it.
    context =
        ApplicationContext.builder()
            .deduceEnvironment(false)
            .properties(settings)
            .singletons(shop)
            .start();
  }

  @Requires(property = "listener", value = "plain")
  @KafkaListener(offsetReset = OffsetReset.EARLIEST)
  static class Plain {
    private final Shop shop;
    private final Producer<String, String> producer;

    Plain(Shop shop, @KafkaClient Producer<String, String> producer) {
      this.shop = shop;
      this.producer = producer;
    }

    @Topic("${orders.topic}")
    void bill(ConsumerRecord<String, String> record) throws Exception {
      producer.send(shop.billOrGiveUp(record.value())).get();
    }
  }

  @Requires(property = "listener", value = "traced")
  @KafkaListener(offsetReset = OffsetReset.EARLIEST)
  static class Traced {
    private final Shop shop;
    private final Producer<String, String> producer;

    Traced(Shop shop, @KafkaClient Producer<String, String> producer) {
      this.shop = shop;
      this.producer = producer;
    }

    @Topic("${orders.topic}")
    void bill(ConsumerRecord<String, String> record) throws Exception {
      try (Scope scope = KafkaTrace.open(record)) {
        producer.send(shop.billOrGiveUp(record.value())).get();
      }
    }
  }
}
