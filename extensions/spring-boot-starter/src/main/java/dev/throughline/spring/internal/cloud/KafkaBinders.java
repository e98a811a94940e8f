package dev.throughline.spring.internal.cloud;

import dev.throughline.spring.internal.foreign.MessagingNames;
import dev.throughline.spring.internal.messaging.KafkaHooks;
import org.springframework.cloud.stream.binder.DefaultBinderFactory;
import org.springframework.cloud.stream.binder.kafka.KafkaMessageChannelBinder;
import org.springframework.cloud.stream.binder.kafka.config.ClientFactoryCustomizer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.kafka.core.ProducerFactory;

/** Covers each Kafka binder's producers and listener containers. */
public final class KafkaBinders implements DefaultBinderFactory.Listener {
  /** For the binder factory to call. */
  public KafkaBinders() {}

  @Override
  public void afterBinderContextInitialized(String name, ConfigurableApplicationContext context) {
    context.getBeansOfType(KafkaMessageChannelBinder.class).values().forEach(KafkaBinders::cover);
  }

  private static void cover(KafkaMessageChannelBinder binder) {
    binder.addClientFactoryCustomizer(
        new ClientFactoryCustomizer() {
          @Override
          public void configure(ProducerFactory<?, ?> factory) {
            KafkaHooks.add(factory);
          }
        });
    // The binder made this one in its constructor.
    ProducerFactory<?, ?> transactional = binder.getTransactionalProducerFactory();
    if (transactional != null) {
      KafkaHooks.add(transactional);
    }
    Bindings.eachContainer(binder, MessagingNames.KAFKA_INPUT, KafkaHooks::add);
  }
}
