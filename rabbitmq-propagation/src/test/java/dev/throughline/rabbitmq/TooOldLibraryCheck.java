package dev.throughline.rabbitmq;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.ConnectionFactory;
import dev.throughline.Scope;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.Seen;
import org.junit.jupiter.api.Test;

/** Run by the matrix alone, on an amqp-client that has no hook in its factory. */
class TooOldLibraryCheck {
  @Test
  void installNamesTheVersion() {
    assertThatIllegalStateException()
        .isThrownBy(() -> RabbitTrace.install(new ConnectionFactory()))
        .withMessageContaining("needs amqp-client 5.19 or later");
    assertThatIllegalStateException()
        .isThrownBy(() -> RabbitTrace.install(new ConnectionFactory(), TraceConfig.defaults()))
        .withMessageContaining("needs amqp-client 5.19 or later");
  }

  @Test
  void wrapAndOpenCarryTheId() throws Exception {
    Seen seen = new Seen();
    try (Broker broker = new Broker()) {
      Channel channel = broker.channel(Broker.Hook.WRAP);
      broker.publish(channel, "A");
      try (Scope scope = RabbitTrace.open(broker.get(channel))) {
        seen.at("fetched");
      }
      broker.publish(channel, "B");
      channel.basicConsume(broker.queue, true, (tag, delivery) -> seen.at("consumed"), tag -> {});
      assertThat(seen.take(2)).containsExactly("fetched=A", "consumed=B");
    }
  }
}
