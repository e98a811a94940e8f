package dev.throughline.spring;

import dev.throughline.http.TraceServletFilter;
import dev.throughline.spring.internal.errorbody.MvcErrorBody;
import jakarta.servlet.DispatcherType;
import java.util.EnumSet;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.web.servlet.DispatcherServlet;

/** HTTP in, on Spring MVC. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnSwitch(Switch.WEB)
final class ServletPart {
  ServletPart() {}

  @Bean
  FilterRegistrationBean<TraceServletFilter> throughlineServletFilter(
      InstalledSettings installedFirst) {
    return registration();
  }

  static FilterRegistrationBean<TraceServletFilter> registration() {
    var registration = new FilterRegistrationBean<>(new TraceServletFilter());
    registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
    registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
    return registration;
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(DispatcherServlet.class)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  static final class Mvc {
    @Bean
    MvcErrorBody throughlineServletErrorBody() {
      return new MvcErrorBody();
    }
  }
}
