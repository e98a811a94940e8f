package dev.throughline.frameworks.kafka;

import static dev.throughline.frameworks.kafka.Shop.asText;

import dev.throughline.Scope;
import dev.throughline.kafka.KafkaTrace;
import io.smallrye.config.SmallRyeConfigBuilder;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.spi.ConfigProviderResolver;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.eclipse.microprofile.reactive.messaging.Outgoing;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SmallRyeTrial {
  /** For the beans, which the container makes. */
  private static volatile Shop openShop;

  @RegisterExtension final Shop shop = new Shop();

  private final ConfigProviderResolver configs = ConfigProviderResolver.instance();
  private Config config;
  private SeContainer container;

  @AfterEach
  void stop() {
    container.close();
    configs.releaseConfig(config);
  }

  @Test
  void withConfigurationAlone() {
    start(Plain.class);

    shop.expectRightOnlyAt();
    shop.expectAdviceFor("SmallRye");
  }

  @Test
  void withTheRecipe() {
    start(Traced.class);

    shop.expectAllRight();
  }

  private void start(Class<?> bean) {
    openShop = shop;
    var builder = new SmallRyeConfigBuilder();
    addChannel(builder, "incoming.orders", shop.orders, shop.consumerSettings());
    addChannel(builder, "outgoing.results", shop.invoices, shop.producerSettings());
    config = builder.build();
    configs.registerConfig(config, Thread.currentThread().getContextClassLoader());
    container = SeContainerInitializer.newInstance().addBeanClasses(bean).initialize();
  }

  private static void addChannel(
      SmallRyeConfigBuilder builder, String channel, String topic, Map<String, Object> settings) {
    settings.put("connector", "smallrye-kafka");
    settings.put("topic", topic);
    settings.put("tracing-enabled", false);
    settings.put("graceful-shutdown", false);
    asText(settings)
        .forEach(
            (key, value) -> builder.withDefaultValue("mp.messaging." + channel + "." + key, value));
  }

  public static class Plain {
    private final Shop shop = openShop;

    @Incoming("orders")
    @Outgoing("results")
    public ProducerRecord<String, String> bill(ConsumerRecord<String, String> record) {
      return shop.billOrGiveUp(record.value());
    }
  }

  public static class Traced {
    private final Shop shop = openShop;

    @Incoming("orders")
    @Outgoing("results")
    public ProducerRecord<String, String> bill(ConsumerRecord<String, String> record) {
      try (Scope scope = KafkaTrace.open(record)) {
        return KafkaTrace.stamp(shop.billOrGiveUp(record.value()));
      }
    }
  }
}
