package dev.throughline.spring;

import dev.throughline.Trace;
import dev.throughline.spring.internal.beans.Beans;
import dev.throughline.spring.internal.resilience.Bulkheads;
import dev.throughline.spring.internal.resilience.Fallbacks;
import dev.throughline.spring.internal.resilience.OneOffPropagator;
import dev.throughline.spring.internal.resilience.Retries;
import io.github.resilience4j.bulkhead.ThreadPoolBulkheadRegistry;
import io.github.resilience4j.common.scheduled.threadpool.configuration.ContextAwareScheduledThreadPoolConfigurationProperties;
import io.github.resilience4j.spring6.fallback.FallbackDecorator;
import java.util.concurrent.Executors;
import org.springframework.aop.Advisor;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.cloud.circuitbreaker.resilience4j.Resilience4JCircuitBreakerFactory;
import org.springframework.cloud.client.circuitbreaker.Customizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** The threads of Resilience4j, and of Spring Cloud's circuit breaker over it. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "io.github.resilience4j.core.ContextPropagator")
@ConditionalOnSwitch(Switch.THREADS)
final class Resilience4jPart {
  Resilience4jPart() {}

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(ThreadPoolBulkheadRegistry.class)
  @ConditionalOnSwitch(Switch.THREADS)
  static final class Pools {
    Pools() {}

    @Bean
    static BeanPostProcessor throughlineBulkheads() {
      return Beans.each(ThreadPoolBulkheadRegistry.class, Bulkheads::follow);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(FallbackDecorator.class)
  @ConditionalOnSwitch(Switch.THREADS)
  static final class Annotations {
    Annotations() {}

    @Bean
    static BeanPostProcessor throughlineResilienceScheduler() {
      return Beans.each(
          ContextAwareScheduledThreadPoolConfigurationProperties.class, OneOffPropagator::addTo);
    }

    @Bean
    static Fallbacks throughlineFallbacks(ObjectProvider<FallbackDecorator> decorators) {
      return new Fallbacks(decorators);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Advisor throughlineRetriedCalls(ListableBeanFactory beans) {
      return Retries.aroundTheCall(beans);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Advisor throughlineRetryAttempts(ListableBeanFactory beans) {
      return Retries.aroundEachAttempt(beans);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(Resilience4JCircuitBreakerFactory.class)
  @ConditionalOnSwitch(Switch.THREADS)
  static final class Cloud {
    Cloud() {}

    /** Pools like the factory's own. It comes first, so that the application's pools win. */
    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE)
    static Customizer<Resilience4JCircuitBreakerFactory> throughlineBreakerPools() {
      return factory -> {
        factory.configureExecutorService(Trace.wrap(Executors.newCachedThreadPool()));
        factory.configureGroupExecutorService(group -> Trace.wrap(Executors.newCachedThreadPool()));
      };
    }
  }
}
