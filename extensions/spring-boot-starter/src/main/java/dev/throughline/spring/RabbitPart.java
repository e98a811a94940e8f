package dev.throughline.spring;

import dev.throughline.spring.internal.cloud.RabbitBinders;
import dev.throughline.spring.internal.messaging.LastWord;
import dev.throughline.spring.internal.messaging.RabbitHooks;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * Spring AMQP's templates and listeners for all three clients, and Spring Cloud Stream's RabbitMQ
 * binder.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(RabbitTemplate.class)
@ConditionalOnSwitch(Switch.RABBITMQ)
final class RabbitPart {
  RabbitPart() {}

  @Bean
  static LastWord throughlineRabbit() {
    return RabbitHooks.forBeans();
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = RabbitBinders.BINDER)
  static final class CloudStream {
    CloudStream() {}

    @Bean
    RabbitBinders throughlineRabbitBinders() {
      return new RabbitBinders();
    }
  }
}
