package dev.throughline.spring;

import dev.throughline.http.TraceFeignInterceptor;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.cloud.openfeign.FeignBuilderCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** HTTP out, through Spring Cloud OpenFeign's clients. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(FeignBuilderCustomizer.class)
@ConditionalOnSwitch(Switch.HTTP_CLIENT)
final class FeignPart {
  FeignPart() {}

  /** A customizer comes after all of the application's interceptors, which may set an id. */
  @Bean
  FeignBuilderCustomizer throughlineFeignClients() {
    try {
      TraceFeignInterceptor interceptor = new TraceFeignInterceptor();
      return builder -> builder.requestInterceptor(interceptor);
    } catch (IllegalStateException tooOld) {
      LoggerFactory.getLogger("dev.throughline")
          .warn("Feign calls carry no id. {}", tooOld.getMessage());
      return builder -> {};
    }
  }
}
