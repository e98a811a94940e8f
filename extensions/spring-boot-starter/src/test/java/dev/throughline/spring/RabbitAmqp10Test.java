package dev.throughline.spring;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.brokers.AmqpBroker;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbitmq.client.AmqpConnectionFactory;
import org.springframework.amqp.rabbitmq.client.RabbitAmqpTemplate;
import org.springframework.amqp.rabbitmq.client.SingleAmqpConnectionFactory;
import org.springframework.amqp.rabbitmq.client.config.RabbitAmqpListenerContainerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.messaging.handler.annotation.SendTo;

/** Spring's template and listeners for the AMQP 1.0 client, which Boot 3 does not have. */
class RabbitAmqp10Test {
  @BeforeEach
  void needsRabbitMq4() {
    assumeTrue(AmqpBroker.shared().isRabbitMq4(), AmqpBroker.INSTALL_RABBITMQ_4);
  }

  static class Amqp implements AutoCloseable {
    // No bean, as an application may well have it.
    private final com.rabbitmq.client.amqp.Environment client =
        new AmqpEnvironmentBuilder().build();

    @Bean
    SingleAmqpConnectionFactory connections() {
      return new SingleAmqpConnectionFactory(client).setUri(AmqpBroker.shared().uri());
    }

    @Bean
    RabbitAmqpTemplate template(AmqpConnectionFactory connections) {
      return new RabbitAmqpTemplate(connections);
    }

    @Bean
    RabbitAmqpListenerContainerFactory amqp(
        AmqpConnectionFactory connections, Environment settings) {
      for (String end : List.of("", "-batch", "-late", "-replies")) {
        connections
            .getConnection()
            .management()
            .queue(settings.getProperty("name") + end)
            .declare();
      }
      RabbitAmqpListenerContainerFactory factory =
          new RabbitAmqpListenerContainerFactory(connections);
      factory.setDefaultRequeueRejected(false);
      return factory;
    }

    @Bean
    RabbitAmqpListenerContainerFactory batches(AmqpConnectionFactory connections) {
      RabbitAmqpListenerContainerFactory factory =
          new RabbitAmqpListenerContainerFactory(connections);
      factory.setBatchSize(2);
      return factory;
    }

    @Override
    public void close() {
      client.close();
    }
  }

  static class Listeners {
    private final CompletableFuture<String> late = new CompletableFuture<>();
    private final Seen seen;

    Listeners(Seen seen) {
      this.seen = seen;
    }

    @RabbitListener(queues = "${name}", containerFactory = "amqp")
    String work(String body) {
      return Integer.parseInt(body) + " " + Seen.id() + " " + Trace.get("tenant");
    }

    @RabbitListener(queues = "${name}-batch", containerFactory = "batches")
    void batch(List<String> bodies) {
      seen.at(bodies.toString());
    }

    @RabbitListener(queues = "${name}-late", containerFactory = "amqp")
    @SendTo("${name}-replies")
    CompletableFuture<String> later(String body) {
      seen.at(body);
      return late;
    }

    @RabbitListener(queues = "${name}-replies", containerFactory = "amqp")
    void reply(String body) {
      seen.at(body);
    }
  }

  @Test
  void amqpListenersRepliesAndErrorLogsHaveTheSendersIdAndABatchHasNone() throws Exception {
    try (App app =
            App.start(
                "none",
                List.of(Amqp.class, Listeners.class),
                App.withBrokers("throughline.fields=tenant"));
        LogLines log = new LogLines()) {
      RabbitAmqpTemplate template = app.bean(RabbitAmqpTemplate.class);
      String queue = app.property("name");
      for (String id : List.of("A", "B")) {
        try (Scope scope = Trace.open(id)) {
          Trace.put("tenant", "acme");
          assertThat(template.convertSendAndReceive(queue, "1").get(60, TimeUnit.SECONDS))
              .isEqualTo("1 " + id + " acme");
          template.convertAndSend(queue + "-batch", id).join();
        }
      }
      assertThat(app.seen().take(1)).containsExactly("[A, B]=none");

      Trace.runWithId("C", () -> template.convertAndSend(queue, "poison").join());
      await().until(() -> !log.containing("listener failed").isEmpty());
      assertThat(log.containing("listener failed")).extracting(LogLines.Line::id).containsOnly("C");

      Trace.runWithId("D", () -> template.convertAndSend(queue + "-late", "asked").join());
      assertThat(app.seen().take(1)).containsExactly("asked=D");
      CompletableFuture<String> late = app.bean(Listeners.class).late;
      await().until(() -> late.getNumberOfDependents() > 0);
      Trace.runWithId("E", () -> late.complete("answered"));
      assertThat(app.seen().take(1)).containsExactly("answered=D");
    }
  }
}
