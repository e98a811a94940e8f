package dev.throughline.spring;

import dev.throughline.errors.GrpcErrors;
import dev.throughline.errors.Problem;
import dev.throughline.spring.internal.errors.ReactiveProblems;
import dev.throughline.spring.internal.errors.ServletProblems;
import io.grpc.ServerInterceptor;
import jakarta.servlet.DispatcherType;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.grpc.server.GlobalServerInterceptor;
import org.springframework.web.server.WebExceptionHandler;

/** Error replies, for the exceptions that the application's own handlers have let through. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(Problem.class)
@ConditionalOnSwitch(Switch.ERROR_CODES)
final class ErrorCodesPart {
  ErrorCodesPart() {}

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  @ImportRuntimeHints(ServletProblems.Hints.class)
  static final class Servlets {
    @Bean
    FilterRegistrationBean<ServletProblems> throughlineProblems(ListableBeanFactory beans) {
      var registration = new FilterRegistrationBean<>(new ServletProblems(beans));
      registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 10);
      registration.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ASYNC);
      return registration;
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  static final class WebFlux {
    @Bean
    WebExceptionHandler throughlineProblems(ListableBeanFactory beans) {
      return new ReactiveProblems(beans);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass({GlobalServerInterceptor.class, ServerInterceptor.class})
  static final class GrpcServers {
    // Of equals, ours for the id is made first, and Spring's for the application's handlers last.
    @Bean
    @GlobalServerInterceptor
    @Order(Ordered.HIGHEST_PRECEDENCE)
    ServerInterceptor throughlineGrpcErrors() {
      return GrpcErrors.interceptor();
    }
  }
}
