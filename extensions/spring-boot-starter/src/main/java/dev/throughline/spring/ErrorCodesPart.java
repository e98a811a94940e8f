package dev.throughline.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.throughline.errors.GrpcErrors;
import dev.throughline.errors.Problem;
import dev.throughline.errors.ProblemServletFilter;
import io.grpc.ServerInterceptor;
import jakarta.servlet.DispatcherType;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.grpc.server.GlobalServerInterceptor;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.ErrorResponse;
import org.springframework.web.server.WebExceptionHandler;
import reactor.core.publisher.Mono;

/** Error replies, for the exceptions that the application's own handlers have let through. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(Problem.class)
@ConditionalOnProperty(name = "throughline.error-codes.enabled")
final class ErrorCodesPart {
  ErrorCodesPart() {}

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  static final class Servlets {
    @Bean
    FilterRegistrationBean<ProblemServletFilter> throughlineProblems() {
      var registration = new FilterRegistrationBean<>(new ProblemServletFilter());
      registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 10);
      registration.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ASYNC);
      return registration;
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  static final class WebFlux {
    // Just ahead of Boot's own handler, which keeps the statuses that Spring chose, but for 404.
    @Bean
    @Order(-2)
    WebExceptionHandler throughlineProblems() {
      return (exchange, failure) -> {
        ServerHttpResponse response = exchange.getResponse();
        int chosen = failure instanceof ErrorResponse known ? known.getStatusCode().value() : 0;
        if (response.isCommitted() || (chosen != 0 && chosen != 404)) {
          return Mono.error(failure);
        }
        Problem problem = chosen == 404 ? Problem.unknownRoute() : Problem.report(failure);
        response.setStatusCode(HttpStatusCode.valueOf(problem.status()));
        response.getHeaders().set("content-type", Problem.CONTENT_TYPE);
        response.getHeaders().setContentLength(problem.json().length());
        return response.writeWith(
            Mono.just(response.bufferFactory().wrap(problem.json().getBytes(UTF_8))));
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass({GlobalServerInterceptor.class, ServerInterceptor.class})
  static final class GrpcServers {
    @Bean
    @GlobalServerInterceptor
    @Order(Ordered.HIGHEST_PRECEDENCE + 1)
    ServerInterceptor throughlineGrpcErrors() {
      return GrpcErrors.interceptor();
    }
  }
}
