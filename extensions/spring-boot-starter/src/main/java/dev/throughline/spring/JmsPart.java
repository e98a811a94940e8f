package dev.throughline.spring;

import dev.throughline.spring.internal.messaging.JmsHooks;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** JMS connection factories, and Spring's listener containers. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = {"jakarta.jms.Message", "org.springframework.jms.core.JmsTemplate"})
@ConditionalOnSwitch(Switch.JMS)
final class JmsPart {
  JmsPart() {}

  @Bean
  static BeanPostProcessor throughlineJms() {
    return new JmsHooks();
  }
}
