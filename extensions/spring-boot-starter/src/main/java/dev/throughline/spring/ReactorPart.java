package dev.throughline.spring;

import io.micrometer.context.ContextRegistry;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import reactor.core.publisher.Hooks;

/** Reactor's operators, across {@code publishOn} and {@code subscribeOn}. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(Hooks.class)
@ConditionalOnProperty(name = "throughline.reactor.enabled", matchIfMissing = true)
final class ReactorPart {
  ReactorPart() {}

  @Bean
  @Lazy(false)
  InitializingBean throughlineReactor(Environment environment) {
    return () -> {
      ContextRegistry.getInstance().registerThreadLocalAccessor(new ContextAccessor());
      if (!"limited"
          .equalsIgnoreCase(environment.getProperty("spring.reactor.context-propagation"))) {
        Hooks.enableAutomaticContextPropagation();
      }
    };
  }
}
