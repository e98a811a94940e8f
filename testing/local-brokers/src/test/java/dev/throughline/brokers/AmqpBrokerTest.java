package dev.throughline.brokers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Connection;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.MessageProperties;
import java.time.Duration;
import java.util.Objects;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class AmqpBrokerTest {
  private final AmqpBroker broker = AmqpBroker.shared();
  private final String queue = "queue-" + UUID.randomUUID();

  @Test
  void messageGoesThrough() throws Exception {
    publish("hello");
    assertThat(take()).isEqualTo("hello");
  }

  @Test
  void knowsWhetherItIsRabbitMq() throws Exception {
    try (Connection connection = connect()) {
      String product = connection.getServerProperties().get("product").toString();
      assertThat(broker.isRabbitMq()).as(product).isEqualTo(product.equals("RabbitMQ"));
      String version = connection.getServerProperties().get("version").toString();
      assertThat(broker.isRabbitMq4())
          .as(version)
          .isEqualTo(broker.isRabbitMq() && broker.canRestart() && !version.startsWith("3."));
    }
  }

  @Test
  void restartKeepsThePortAndRabbitMqKeepsDurableQueues() throws Exception {
    assumeTrue(broker.canRestart(), "Leave out -Dbrokers, so that the test can restart its broker");
    publish("before");
    broker.restart();
    publish("after");
    assertThat(take()).isEqualTo(broker.isRabbitMq() ? "before" : "after");
  }

  private void publish(String body) throws Exception {
    try (Connection connection = connect()) {
      Channel channel = connection.createChannel();
      channel.queueDeclare(queue, true, false, false, null);
      channel.confirmSelect();
      channel.basicPublish("", queue, MessageProperties.PERSISTENT_BASIC, body.getBytes(UTF_8));
      channel.waitForConfirmsOrDie(10_000);
    }
  }

  private String take() throws Exception {
    try (Connection connection = connect()) {
      Channel channel = connection.createChannel();
      var response =
          await()
              .atMost(Duration.ofMinutes(1))
              .until(() -> channel.basicGet(queue, true), Objects::nonNull);
      channel.queueDelete(queue);
      return new String(response.getBody(), UTF_8);
    }
  }

  private Connection connect() throws Exception {
    var factory = new ConnectionFactory();
    factory.setUri(broker.uri());
    return factory.newConnection();
  }
}
