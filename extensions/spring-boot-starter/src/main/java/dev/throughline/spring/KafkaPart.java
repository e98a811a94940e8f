package dev.throughline.spring;

import dev.throughline.kafka.KafkaTrace;
import dev.throughline.spring.internal.beans.Beans;
import org.apache.kafka.clients.producer.Producer;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.kafka.config.AbstractKafkaListenerContainerFactory;
import org.springframework.kafka.config.ContainerCustomizer;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.core.ProducerFactory;
import org.springframework.kafka.core.ProducerPostProcessor;
import org.springframework.kafka.core.RoutingKafkaTemplate;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.RecordInterceptor;

/** Spring Kafka's templates and listeners. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(KafkaTemplate.class)
@ConditionalOnProperty(name = "throughline.kafka.enabled", matchIfMissing = true)
final class KafkaPart {
  KafkaPart() {}

  @Bean
  static BeanPostProcessor throughlineKafka() {
    return Beans.each(
        Object.class,
        bean -> {
          if (bean instanceof ProducerFactory<?, ?> factory) {
            wrapProducers(factory);
          } else if (bean instanceof KafkaTemplate<?, ?> template
              && !(bean instanceof RoutingKafkaTemplate)) {
            wrapProducers(template.getProducerFactory());
          } else if (bean instanceof AbstractKafkaListenerContainerFactory<?, ?, ?> factory) {
            customize(factory);
          } else if (bean instanceof AbstractMessageListenerContainer<?, ?> container) {
            intercept(container);
          }
        });
  }

  private static <K, V> void wrapProducers(ProducerFactory<K, V> factory) {
    if (factory.getPostProcessors().stream().noneMatch(Wrap.class::isInstance)) {
      factory.addPostProcessor(new Wrap<>());
    }
  }

  /** After the user's own customizer, which may set an interceptor too. */
  @SuppressWarnings("unchecked") // The slot holds this type.
  private static <C extends AbstractMessageListenerContainer<K, V>, K, V> void customize(
      AbstractKafkaListenerContainerFactory<C, K, V> factory) {
    ContainerCustomizer<K, V, C> own =
        Beans.slot(factory, "containerCustomizer", ContainerCustomizer.class);
    factory.setContainerCustomizer(
        container -> {
          if (own != null) {
            own.configure(container);
          }
          intercept(container);
        });
  }

  @SuppressWarnings("unchecked") // The slot holds this type.
  private static <K, V> void intercept(AbstractMessageListenerContainer<K, V> container) {
    RecordInterceptor<K, V> own =
        Beans.slot(container, "recordInterceptor", RecordInterceptor.class);
    if (!(own instanceof ContextRecordInterceptor)) {
      container.setRecordInterceptor(
          new ContextRecordInterceptor<>(own != null ? own : (record, consumer) -> record));
    }
  }

  private static final class Wrap<K, V> implements ProducerPostProcessor<K, V> {
    @Override
    public Producer<K, V> apply(Producer<K, V> producer) {
      return KafkaTrace.wrap(producer);
    }
  }
}
