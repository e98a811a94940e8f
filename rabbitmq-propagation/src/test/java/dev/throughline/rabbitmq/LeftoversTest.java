package dev.throughline.rabbitmq;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.DefaultConsumer;
import dev.throughline.fixtures.BrokenOffLoop;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

/** What a consumer leaves open ends with the callback that left it. */
class LeftoversTest {
  private final Seen seen = new Seen();

  @Test
  void callbacksWithoutAMessageLeaveTheirThreadClean() throws Exception {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    ConnectionFactory factory = Broker.factory();
    factory.setSharedExecutor(thread);
    RabbitTrace.install(factory);
    try (Broker broker = new Broker()) {
      Channel channel = broker.channel(factory);
      channel.basicCancel(
          channel.basicConsume(
              broker.queue,
              new DefaultConsumer(channel) {
                @Override
                public void handleConsumeOk(String tag) {
                  seen.at("consuming");
                  BrokenOffLoop.leave();
                }

                @Override
                public void handleCancelOk(String tag) {
                  seen.at("cancelled");
                  BrokenOffLoop.leave();
                }
              }));
      assertThat(seen.take(2)).containsExactly("consuming=none", "cancelled=none");
      assertThat(thread.submit(Seen::id).get()).isEqualTo(Seen.NONE);
    } finally {
      thread.shutdown();
    }
  }

  @Test
  void aConsumerThatThrowsOutOfALoopIsLoggedUnderItsMessagesId() throws Exception {
    try (LogLines log = new LogLines();
        Broker broker = new Broker()) {
      Channel channel = broker.channel(Broker.Hook.INSTALL);
      broker.publish(channel, "A");
      channel.basicConsume(
          broker.queue,
          true,
          (tag, delivery) -> {
            BrokenOffLoop.leave();
            throw new IllegalStateException("in the loop");
          },
          tag -> {});
      await().until(() -> !channel.isOpen());
      assertThat(log.containing(" threw"))
          .filteredOn(line -> line.logger().startsWith("dev.throughline"))
          .extracting(LogLines.Line::id)
          .containsExactly("A");
    }
  }
}
