package dev.throughline.spring;

import dev.throughline.http.TraceServletFilter;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextConfiguration;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextType;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;

/**
 * HTTP in, on the actuator's own port. Its servlet container takes no filter from the application,
 * whereas WebFlux finds our decorator by itself.
 */
@ManagementContextConfiguration(value = ManagementContextType.CHILD, proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBean(name = "throughlineServletFilter", search = SearchStrategy.ANCESTORS)
final class ManagementPortPart {
  ManagementPortPart() {}

  @Bean
  FilterRegistrationBean<TraceServletFilter> throughlineManagementFilter() {
    return ServletPart.registration();
  }
}
