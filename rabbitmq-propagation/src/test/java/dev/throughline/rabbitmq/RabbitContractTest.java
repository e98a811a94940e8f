package dev.throughline.rabbitmq;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.Channel;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.LoggedContract;
import dev.throughline.fixtures.Seen;
import dev.throughline.rabbitmq.Broker.Hook;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** The contract for the factory hook and for the channel wrapper. */
class RabbitContractTest {
  @Nested
  class Installed extends Contract {
    Installed() {
      super(Hook.INSTALL);
    }
  }

  @Nested
  class Wrapped extends Contract {
    Wrapped() {
      super(Hook.WRAP);
    }
  }

  abstract static class Contract extends LoggedContract {
    private final Broker broker = new Broker();
    private final Hook hook;

    Contract(Hook hook) {
      this.hook = hook;
    }

    @AfterEach
    void closeBroker() throws IOException {
      broker.close();
    }

    @Override
    protected void receive(TraceConfig config, Map<String, String> headers, Runnable handler)
        throws Exception {
      receiveTable(config, new HashMap<>(headers), handler);
    }

    private void receiveTable(TraceConfig config, Map<String, Object> table, Runnable handler)
        throws Exception {
      CountDownLatch handled = new CountDownLatch(1);
      Channel channel = broker.channel(hook, config);
      String tag =
          channel.basicConsume(
              broker.queue,
              true,
              (unused, delivery) -> {
                handler.run();
                handled.countDown();
              },
              unused -> {});
      broker.publish(table);
      assertThat(handled.await(60, SECONDS)).isTrue();
      channel.basicCancel(tag);
    }

    @Override
    protected List<Map.Entry<String, String>> send(TraceConfig config, Map<String, String> headers)
        throws IOException {
      BasicProperties properties =
          new BasicProperties.Builder().headers(Map.copyOf(headers)).build();
      broker.channel(hook, config).basicPublish("", broker.queue, properties, new byte[0]);
      return broker.get(broker.bare).getProps().getHeaders().entrySet().stream()
          .map(header -> Map.entry(header.getKey(), header.getValue().toString()))
          .toList();
    }

    @Test
    void anExcludedQueueGetsNothingOfOurs() throws Exception {
      TraceConfig config = TraceConfig.builder().exclude(broker.queue).build();
      assertThat(send(config, Map.of("own", "kept"))).containsExactly(Map.entry("own", "kept"));
    }

    @Test
    void bytesAndWholeNumbersAreIdsAndOtherTypesGiveANewOne() throws Exception {
      TraceConfig config = TraceConfig.builder().generator(() -> "new").build();
      byte[] raw = HexFormat.of().parseHex("5816e2d36b9043be8738f6e1b2654f39");
      Seen seen = new Seen();
      for (Object value :
          Arrays.asList(
              "abc-1".getBytes(UTF_8),
              42L,
              7,
              null,
              raw,
              List.of("a"),
              Map.of("a", "b"),
              true,
              1.5)) {
        receiveTable(
            config, Collections.singletonMap(Broker.ID, value), () -> seen.note(Seen.id()));
      }
      receiveTable(config, null, () -> seen.note(Seen.id()));
      assertThat(seen.take(3)).containsExactly("abc-1", "42", "7");
      assertThat(seen.take(7)).containsOnly("new");
    }
  }
}
