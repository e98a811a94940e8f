package dev.throughline.spring;

import dev.throughline.spring.internal.cloud.KafkaBinders;
import dev.throughline.spring.internal.messaging.KafkaHooks;
import dev.throughline.spring.internal.messaging.LastWord;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.kafka.core.KafkaTemplate;

/** Spring Kafka's templates and listeners, and Spring Cloud Stream's Kafka binder. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(KafkaTemplate.class)
@ConditionalOnSwitch(Switch.KAFKA)
final class KafkaPart {
  KafkaPart() {}

  @Bean
  static LastWord throughlineKafka() {
    return KafkaHooks.forBeans();
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(
      name = "org.springframework.cloud.stream.binder.kafka.KafkaMessageChannelBinder")
  static final class CloudStream {
    CloudStream() {}

    @Bean
    KafkaBinders throughlineKafkaBinders() {
      return new KafkaBinders();
    }
  }
}
