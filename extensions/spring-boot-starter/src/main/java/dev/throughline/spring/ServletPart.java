package dev.throughline.spring;

import dev.throughline.http.TraceServletFilter;
import jakarta.servlet.DispatcherType;
import java.util.EnumSet;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;

/** HTTP in, on Spring MVC. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnProperty(name = "throughline.web.enabled", matchIfMissing = true)
final class ServletPart {
  ServletPart() {}

  @Bean
  FilterRegistrationBean<TraceServletFilter> throughlineServletFilter(
      InstalledSettings installedFirst) {
    var registration = new FilterRegistrationBean<>(new TraceServletFilter());
    registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
    registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
    return registration;
  }

  @Bean
  static BeanPostProcessor throughlineServletErrorBody() {
    return new ErrorBody();
  }
}
