package dev.throughline.spring;

import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.grpc.TraceServerInterceptor;
import io.grpc.ServerInterceptor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.grpc.client.GlobalClientInterceptor;
import org.springframework.grpc.server.GlobalServerInterceptor;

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
}
