package dev.throughline.spring;

import dev.throughline.spring.internal.beans.Beans;
import dev.throughline.spring.internal.http.AfterTracer;
import dev.throughline.spring.internal.http.BlockingClients;
import dev.throughline.spring.internal.http.RestTemplateBuilders;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.web.client.RestClient;

/** HTTP out, through Boot's builders of {@code RestClient} and {@code RestTemplate}. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(RestClient.class)
@ConditionalOnSwitch(Switch.HTTP_CLIENT)
@ImportRuntimeHints(RestTemplateBuilders.class)
final class HttpClientPart {
  HttpClientPart() {}

  @Bean
  static BeanPostProcessor throughlineRestClients() {
    return Beans.each(
        RestClient.Builder.class, builder -> new BlockingClients().customize(builder));
  }

  @Bean
  static BeanPostProcessor throughlineRestTemplates() {
    return new RestTemplateBuilders();
  }

  @Bean
  @ConditionalOnClass(name = "io.micrometer.tracing.Tracer")
  AfterTracer throughlineAfterTracer() {
    return new AfterTracer();
  }
}
