package dev.throughline.spring;

import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.grpc.TraceServerInterceptor;
import dev.throughline.spring.internal.http.GrpcServletFilter;
import io.grpc.ServerInterceptor;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.annotation.RegisterReflection;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.grpc.client.GlobalClientInterceptor;
import org.springframework.grpc.server.GlobalServerInterceptor;
import org.springframework.util.ClassUtils;

/** Spring gRPC's servers and channels. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass({GlobalServerInterceptor.class, ServerInterceptor.class})
@ConditionalOnSwitch(Switch.GRPC)
final class GrpcPart {
  GrpcPart() {}

  @Bean
  @GlobalServerInterceptor
  @Order(Ordered.HIGHEST_PRECEDENCE)
  @ConditionalOnMissingBean
  TraceServerInterceptor throughlineServerInterceptor(InstalledSettings installedFirst) {
    return new TraceServerInterceptor();
  }

  // Last, so that we add to a tracer's baggage and it cannot replace ours.
  @Bean
  @GlobalClientInterceptor
  @Order(Ordered.LOWEST_PRECEDENCE)
  @ConditionalOnMissingBean
  TraceClientInterceptor throughlineClientInterceptor(InstalledSettings installedFirst) {
    return new TraceClientInterceptor();
  }

  /** gRPC on the servlet container's port. */
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "io.grpc.servlet.jakarta.GrpcServlet")
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  static final class OnServlet {
    // Last, so that the application's filters see the request as it came.
    @Bean
    FilterRegistrationBean<GrpcServletFilter> throughlineGrpcServletFilter() {
      var registration = new FilterRegistrationBean<>(new GrpcServletFilter());
      registration.setOrder(Ordered.LOWEST_PRECEDENCE);
      return registration;
    }
  }

  /** grpc-kotlin's services. Our module is named in text, so that we compile without Kotlin. */
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(
      name = {Coroutines.INTERCEPTOR, "io.grpc.kotlin.CoroutineContextServerInterceptor"})
  @RegisterReflection(
      classNames = Coroutines.INTERCEPTOR,
      memberCategories = MemberCategory.INVOKE_PUBLIC_CONSTRUCTORS)
  static final class Coroutines {
    static final String INTERCEPTOR = "dev.throughline.kotlin.TraceCoroutineServerInterceptor";

    // An interceptor of the application's may have settings of its own, which this would overrule.
    @Bean
    @GlobalServerInterceptor
    @Order(Ordered.HIGHEST_PRECEDENCE + 1)
    @ConditionalOnMissingBean(value = TraceServerInterceptor.class, type = INTERCEPTOR)
    ServerInterceptor throughlineCoroutineInterceptor(InstalledSettings installedFirst) {
      return BeanUtils.instantiateClass(
          ClassUtils.resolveClassName(INTERCEPTOR, null), ServerInterceptor.class);
    }
  }
}
