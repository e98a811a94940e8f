package dev.throughline.spring;

import dev.throughline.spring.internal.foreign.NameHints;
import dev.throughline.spring.internal.foreign.ReactorNames;
import dev.throughline.spring.internal.reactor.ReactorHooks;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.core.env.Environment;
import reactor.core.publisher.Hooks;

/** Reactor's operators, across {@code publishOn} and {@code subscribeOn}. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(Hooks.class)
@ConditionalOnSwitch(Switch.REACTOR)
@ImportRuntimeHints(ReactorPart.Hints.class)
final class ReactorPart {
  ReactorPart() {}

  @Bean
  static ReactorHooks throughlineReactor(Environment environment) {
    String mode = environment.getProperty("spring.reactor.context-propagation");
    return new ReactorHooks(!"limited".equalsIgnoreCase(mode));
  }

  static final class Hints implements RuntimeHintsRegistrar {
    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
      NameHints.add(hints, ReactorNames.REACTOR);
    }
  }
}
