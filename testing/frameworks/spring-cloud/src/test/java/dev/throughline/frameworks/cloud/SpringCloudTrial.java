package dev.throughline.frameworks.cloud;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.throughline.Trace;
import dev.throughline.brokers.AmqpBroker;
import dev.throughline.brokers.KafkaBroker;
import dev.throughline.fixtures.Seen;
import feign.RequestInterceptor;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.cloud.stream.config.ConsumerEndpointCustomizer;
import org.springframework.cloud.stream.config.ListenerContainerCustomizer;
import org.springframework.cloud.stream.function.StreamBridge;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.integration.core.MessageProducer;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;

/** An application with customizers of its own, and nothing of ours but the starter. */
class SpringCloudTrial {
  private static final int ORDERS = 50;

  @FeignClient(name = "stock", url = "${stock}")
  interface Stock {
    @GetMapping("/{order}")
    void reserve(@PathVariable("order") String order);
  }

  @EnableAutoConfiguration
  @EnableFeignClients(clients = Stock.class)
  static class Shop {
    final Set<String> customized = ConcurrentHashMap.newKeySet();

    @Bean
    Function<String, String> pack(Seen seen, Stock stock) {
      return order -> {
        seen.at("packed " + order);
        stock.reserve(order);
        return order;
      };
    }

    @Bean
    Consumer<String> ship(Seen seen) {
      return order -> seen.at("shipped " + order);
    }

    @Bean
    @ConditionalOnProperty(name = "spring.cloud.stream.binders.main.type", havingValue = "rabbit")
    @SuppressWarnings("removal") // The binder asks for a bean of this very type.
    ListenerContainerCustomizer<org.springframework.amqp.rabbit.listener.MessageListenerContainer>
        rabbitContainers() {
      return (container, destination, group) -> customized.add("container");
    }

    @Bean
    @ConditionalOnProperty(name = "spring.cloud.stream.binders.main.type", havingValue = "kafka")
    ListenerContainerCustomizer<AbstractMessageListenerContainer<?, ?>> kafkaContainers() {
      return (container, destination, group) -> customized.add("container");
    }

    @Bean
    ConsumerEndpointCustomizer<MessageProducer> endpoints() {
      return (endpoint, destination, group) -> customized.add("endpoint");
    }

    @Bean
    RequestInterceptor token() {
      return request -> request.header("token", "own");
    }
  }

  @ParameterizedTest
  @CsvSource({"kafka,false", "rabbit,false", "kafka,true", "rabbit,true"})
  void theIdFollowsEachOrder(String binder, boolean ownEnvironment) throws Exception {
    Seen seen = new Seen();
    HttpServer stock = stock(seen);
    Set<String> customizedWithoutUs;
    try (var app = start(binder, ownEnvironment, seen, stock, false)) {
      customizedWithoutUs = app.getBean(Shop.class).customized;
    }
    try (var app = start(binder, ownEnvironment, seen, stock, true)) {
      List<String> expected = new ArrayList<>();
      for (int i = 0; i < ORDERS; i++) {
        String order = "order-" + i;
        Trace.runWithId(order, () -> app.getBean(StreamBridge.class).send("orders", order));
        for (String place : List.of("packed ", "own call /", "shipped ")) {
          expected.add(place + order + "=" + order);
        }
      }

      assertThat(seen.take(expected.size())).containsExactlyInAnyOrderElementsOf(expected);
      assertThat(app.getBean(Shop.class).customized).isNotEmpty().isEqualTo(customizedWithoutUs);
    } finally {
      stock.stop(0);
    }
  }

  private static HttpServer stock(Seen seen) throws Exception {
    var server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        call -> {
          var headers = call.getRequestHeaders();
          String ids = String.join(",", headers.getOrDefault("x-request-id", List.of()));
          seen.note(headers.getFirst("token") + " call " + call.getRequestURI() + "=" + ids);
          call.sendResponseHeaders(204, -1);
          call.close();
        });
    server.start();
    return server;
  }

  private static ConfigurableApplicationContext start(
      String binder, boolean ownEnvironment, Seen seen, HttpServer stock, boolean withUs) {
    String name = "n" + UUID.randomUUID();
    String bindings = "spring.cloud.stream.bindings.";
    String broker =
        binder.equals("kafka")
            ? "spring.cloud.stream.kafka.binder.brokers=" + KafkaBroker.shared().bootstrapServers()
            : "spring.rabbitmq.addresses=" + AmqpBroker.shared().uri();
    return new SpringApplicationBuilder(Shop.class)
        .initializers(context -> context.getBeanFactory().registerSingleton("seen", seen))
        .properties(
            "spring.main.web-application-type=none",
            "throughline.enabled=" + withUs,
            "spring.main.banner-mode=off",
            "logging.level.root=warn",
            "stock=http://127.0.0.1:" + stock.getAddress().getPort(),
            "spring.cloud.function.definition=pack;ship",
            "spring.cloud.stream.default-binder=main",
            "spring.cloud.stream.binders.main.type=" + binder,
            broker,
            // Any property there gives the binder an application context of its own.
            (ownEnvironment ? "spring.cloud.stream.binders.main.environment." : "") + broker,
            "spring.cloud.stream.default.group=shop",
            "spring.cloud.stream.default.content-type=text/plain",
            bindings + "orders.destination=" + name,
            bindings + "pack-in-0.destination=" + name,
            bindings + "pack-out-0.destination=" + name + "-packed",
            bindings + "ship-in-0.destination=" + name + "-packed")
        .run();
  }
}
