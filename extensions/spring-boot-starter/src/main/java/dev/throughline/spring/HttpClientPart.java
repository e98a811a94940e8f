package dev.throughline.spring;

import static java.util.Objects.requireNonNull;

import dev.throughline.Propagator;
import dev.throughline.spring.internal.beans.Beans;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;

/** HTTP out, through Boot's builders of {@code RestClient} and {@code RestTemplate}. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(RestClient.class)
@ConditionalOnProperty(name = "throughline.http-client.enabled", matchIfMissing = true)
final class HttpClientPart {
  HttpClientPart() {}

  @Bean
  static BeanPostProcessor throughlineRestClients() {
    return Beans.each(
        RestClient.Builder.class, builder -> builder.requestInterceptor(interceptor()));
  }

  @Bean
  static BeanPostProcessor throughlineRestTemplates() {
    return new BeanPostProcessor() {
      @Override
      public Object postProcessAfterInitialization(Object bean, String name) {
        String type = bean.getClass().getName();
        return type.startsWith("org.springframework.boot.") && type.endsWith(".RestTemplateBuilder")
            ? customized(bean)
            : bean;
      }
    };
  }

  /** A customizer, since users often replace a builder's interceptors. */
  @SuppressWarnings("removal") // Reached only while Boot still has the builder.
  private static Object customized(Object builder) {
    Method add =
        Stream.of(builder.getClass().getMethods())
            .filter(
                method -> method.getName().equals("additionalCustomizers") && method.isVarArgs())
            .findFirst()
            .orElseThrow();
    Class<?> type = add.getParameterTypes()[0].getComponentType();
    Object customizers = Array.newInstance(type, 1);
    Array.set(
        customizers,
        0,
        Beans.callback(
            type,
            (proxy, method, args) ->
                ((RestTemplate) args[0]).getInterceptors().add(interceptor())));
    return requireNonNull(ReflectionUtils.invokeMethod(add, builder, customizers));
  }

  private static ClientHttpRequestInterceptor interceptor() {
    Propagator<HttpHeaders> propagator = HttpHeadersCarrier.propagator();
    return (request, body, next) -> {
      if (HttpHeadersCarrier.sendsTo(propagator, request.getURI())) {
        propagator.inject(request.getHeaders());
      }
      return next.execute(request, body);
    };
  }
}
