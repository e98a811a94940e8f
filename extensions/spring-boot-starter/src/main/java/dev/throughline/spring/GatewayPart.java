package dev.throughline.spring;

import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.diagnostics.Traffic;
import dev.throughline.spring.internal.http.ProxiedHeaders;
import dev.throughline.spring.internal.reactor.ReactorContexts;
import java.net.URI;
import java.util.Map;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.cloud.gateway.filter.headers.HttpHeadersFilter;
import org.springframework.cloud.gateway.server.mvc.common.MvcUtils;
import org.springframework.cloud.gateway.server.mvc.filter.HttpHeadersFilter.RequestHttpHeadersFilter;
import org.springframework.cloud.gateway.support.ServerWebExchangeUtils;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Mono;

/**
 * HTTP out, through Spring Cloud Gateway's routes. Our filters must have the last word, and of
 * those without an order, such as a tracer's, the one that is defined last runs last. So this part
 * is an auto-configuration of its own.
 */
@AutoConfiguration(
    after = ThroughlineAutoConfiguration.class,
    afterName = {
      "org.springframework.cloud.gateway.config.GatewayAutoConfiguration",
      "org.springframework.cloud.gateway.config.GatewayMetricsAutoConfiguration",
      "org.springframework.cloud.gateway.server.mvc.GatewayServerMvcAutoConfiguration"
    })
@ConditionalOnSwitch(Switch.HTTP_CLIENT)
final class GatewayPart {
  GatewayPart() {}

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(HttpHeadersFilter.class)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  @ConditionalOnBean(InstalledSettings.class)
  static final class Reactive {
    private static final String ARRIVAL = "dev.throughline.arrival";

    private record Arrival(TraceContext context, Map<String, String> ids) {}

    private final ProxiedHeaders proxied;

    Reactive(InstalledSettings installedFirst) {
      proxied = new ProxiedHeaders();
    }

    /** A filter of headers sees neither Reactor's context nor the request as it came. */
    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE)
    WebFilter throughlineGatewayArrivals() {
      return (exchange, chain) ->
          Mono.deferContextual(
              reactor -> {
                Map<String, String> ids =
                    proxied.idsIn(exchange.getRequest().getHeaders()::getFirst);
                exchange
                    .getAttributes()
                    .put(ARRIVAL, new Arrival(ReactorContexts.contextOf(reactor), ids));
                return chain.filter(exchange);
              });
    }

    @Bean
    HttpHeadersFilter throughlineGatewayHeaders() {
      return (headers, exchange) -> {
        URI target = exchange.getAttribute(ServerWebExchangeUtils.GATEWAY_REQUEST_URL_ATTR);
        return exchange.getAttributes().get(ARRIVAL) instanceof Arrival arrival
            ? proxied.toSend(headers, arrival.ids(), arrival.context(), target)
            : headers;
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(RequestHttpHeadersFilter.class)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  @ConditionalOnBean(InstalledSettings.class)
  static final class Mvc {
    /** The gateway sends through Boot's {@code RestClient}, which counts the call. */
    @Bean
    RequestHttpHeadersFilter throughlineGatewayMvcHeaders(InstalledSettings installedFirst) {
      ProxiedHeaders proxied = new ProxiedHeaders();
      return (headers, request) -> {
        Map<String, String> ids = proxied.idsIn(request.servletRequest()::getHeader);
        URI target = (URI) request.attribute(MvcUtils.GATEWAY_REQUEST_URL_ATTR).orElse(null);
        return Traffic.uncounted(() -> proxied.toSend(headers, ids, Trace.current(), target));
      };
    }
  }
}
