package dev.throughline.spring;

import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.http.internal.headers.Transports;
import dev.throughline.http.internal.servers.ServerHop;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.spring.internal.errorbody.WebFluxErrorBody;
import dev.throughline.spring.internal.http.HttpHeadersCarrier;
import dev.throughline.spring.internal.reactor.ReactorContexts;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SignalType;

/** HTTP in, on WebFlux. A decorator is outside all filters and the error handler. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@ConditionalOnSwitch(Switch.WEB)
@ImportRuntimeHints(WebFluxErrorBody.class)
final class WebFluxPart {
  WebFluxPart() {}

  @Bean
  HttpHandlerDecoratorFactory throughlineHttpHandler(InstalledSettings installedFirst) {
    Propagator<HttpHeaders> propagator = HttpHeadersCarrier.propagator();
    Adapters.inUse(Transports.HTTP, "WebFlux");
    return handler -> new ContextHandler(handler, propagator);
  }

  @Bean
  static BeanPostProcessor throughlineWebFluxErrorBody() {
    return new WebFluxErrorBody();
  }

  private record ContextHandler(HttpHandler handler, Propagator<HttpHeaders> propagator)
      implements HttpHandler {
    @Override
    public Mono<Void> handle(ServerHttpRequest request, ServerHttpResponse response) {
      String path = request.getPath().value();
      String method = request.getMethod().name();
      Hop hop = ServerHop.receive(propagator, request.getHeaders(), () -> method, () -> path);
      if (hop.isHeard()) {
        InetSocketAddress client = request.getRemoteAddress();
        ServerHop.start(
            hop,
            method,
            path,
            client == null ? null : client.getHostString(),
            request.getHeaders().getFirst("user-agent"));
      }
      response.beforeCommit(
          () -> Mono.fromRunnable(() -> propagator.echo(hop.context(), response.getHeaders())));
      return Mono.defer(() -> handler.handle(request, response))
          .doOnError(failure -> ServerHop.end(hop, 0, failure))
          .doFinally(signal -> end(hop, signal, response.getStatusCode()))
          .contextWrite(reactor -> reactor.put(ReactorContexts.KEY, hop.context()));
    }

    private static void end(Hop hop, SignalType signal, @Nullable HttpStatusCode status) {
      if (signal == SignalType.CANCEL) {
        hop.end(Hop.Outcome.CANCELLED, null, null);
      } else if (status == null) {
        // The handler left the status to the server, whose default is a success.
        hop.end(Hop.Outcome.OK, null, null);
      } else {
        ServerHop.end(hop, status.value(), null);
      }
    }
  }
}
