package com.acme;

import com.rabbitmq.client.ConnectionFactory;
import com.sun.net.httpserver.HttpContext;
import dev.throughline.HopListener;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.grpc.TraceServerInterceptor;
import dev.throughline.http.TraceHttpServerFilter;
import dev.throughline.http.TraceServletFilter;
import dev.throughline.kafka.TraceConsumerInterceptor;
import dev.throughline.kafka.TraceProducerInterceptor;
import dev.throughline.rabbitmq.RabbitTrace;
import io.grpc.ManagedChannelBuilder;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import jakarta.servlet.ServletContext;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;

/** The chain with every adapter registered by the application too. It counts the hops. */
public final class WiredShop extends Shop {
  private final TraceConfig own = TraceConfig.builder().fields("tenant").build();

  public static void main(String[] args) throws Exception {
    Trace.addHopListener(new Counter());
    WiredShop shop = new WiredShop();
    shop.start();
    shop.notifier();
    shop.order(args[0].equals("jetty") ? shop.new Jetty().start() : shop.tomcat());
  }

  @Override
  void setUp(Object part) {
    if (part instanceof ConnectionFactory factory) {
      RabbitTrace.install(factory, own);
    } else if (part instanceof ServletContext context) {
      new TraceServletFilter(own).register(context);
    } else if (part instanceof ManagedChannelBuilder<?> channel) {
      channel.intercept(new TraceClientInterceptor(own));
    } else {
      ((HttpContext) part).getFilters().add(new TraceHttpServerFilter(own));
    }
  }

  @Override
  ServerServiceDefinition intercepted(ServerServiceDefinition service) {
    return ServerInterceptors.intercept(service, new TraceServerInterceptor(own));
  }

  @Override
  Map<String, Object> kafka(String role) {
    Map<String, Object> settings = super.kafka(role);
    settings.put(
        "interceptor.classes",
        List.of(
            role.equals("producer")
                ? TraceProducerInterceptor.class
                : TraceConsumerInterceptor.class));
    return settings;
  }

  /** The application's own interceptor does not hear of an empty poll. */
  @Override
  boolean breaksOff() {
    return false;
  }

  @Override
  ExecutorService pool() {
    return Trace.wrap(super.pool());
  }

  /** Counts each hop by its transport. */
  public static final class Counter implements HopListener {
    @Override
    public void hopStarted(Event event) {
      event.context().run(() -> at("hop " + event.transport(), event.context().id()));
    }
  }
}
