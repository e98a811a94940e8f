package dev.throughline.spring;

import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.spring.internal.actuator.Meters;
import dev.throughline.spring.internal.actuator.ReportEndpoint;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.ClassUtils;

/** The counts as meters, the report as an endpoint, and the starter's parts in that report. */
@Configuration(proxyBeanMethods = false)
final class DiagnosticsPart {
  DiagnosticsPart() {}

  @Bean
  SmartInitializingSingleton throughlinePartsInUse(ListableBeanFactory beans) {
    return () -> {
      for (String name : beans.getBeanDefinitionNames()) {
        // An imported configuration is named after its class.
        if (name.startsWith(DiagnosticsPart.class.getPackageName())) {
          ConditionalOnSwitch part = beans.findAnnotationOnBean(name, ConditionalOnSwitch.class);
          if (part != null) {
            Adapters.inUse(
                "spring", ClassUtils.getShortName(name) + " (" + part.value().key() + ")");
          }
        }
      }
    };
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(MeterRegistry.class)
  static final class Micrometer {
    @Bean
    Meters throughlineMeters(ObjectProvider<MeterRegistry> registries) {
      return new Meters(registries);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
  static final class Actuator {
    @Bean
    @ConditionalOnAvailableEndpoint
    ReportEndpoint throughlineEndpoint() {
      return new ReportEndpoint();
    }
  }
}
