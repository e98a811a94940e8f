package dev.throughline.spring;

import dev.throughline.Propagator;
import dev.throughline.TraceContext;
import dev.throughline.http.internal.headers.Transports;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.diagnostics.Traffic;
import dev.throughline.spring.internal.beans.Beans;
import dev.throughline.spring.internal.http.HttpHeadersCarrier;
import dev.throughline.spring.internal.reactor.ReactorContexts;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/** HTTP out, through Boot's builder of {@code WebClient}. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(WebClient.class)
@ConditionalOnSwitch(Switch.HTTP_CLIENT)
final class WebClientPart {
  /** Marks a request, since a builder that is made from another has our filter twice. */
  private static final String COUNTED = "dev.throughline.counted";

  WebClientPart() {}

  @Bean
  static BeanPostProcessor throughlineWebClients() {
    return Beans.each(WebClient.Builder.class, builder -> builder.filter(filter()));
  }

  private static ExchangeFilterFunction filter() {
    Propagator<HttpHeaders> propagator = HttpHeadersCarrier.propagator();
    Adapters.inUse(Transports.HTTP, "WebClient");
    return (request, next) ->
        Mono.deferContextual(
            reactor -> {
              if (!HttpHeadersCarrier.sendsTo(propagator, request.url())) {
                return next.exchange(request);
              }
              TraceContext context = ReactorContexts.contextOf(reactor);
              return next.exchange(
                  ClientRequest.from(request)
                      .attribute(COUNTED, request.url())
                      .headers(
                          headers -> {
                            if (request.url().equals(request.attributes().get(COUNTED))) {
                              Traffic.runUncounted(() -> propagator.inject(context, headers));
                            } else {
                              propagator.inject(context, headers);
                            }
                          })
                      .build());
            });
  }
}
