package dev.throughline.rabbitmq;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Connection;
import com.rabbitmq.client.MessageProperties;
import com.rabbitmq.client.Recoverable;
import com.rabbitmq.client.RecoveryListener;
import com.rabbitmq.client.ReturnListener;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.brokers.AmqpBroker;
import dev.throughline.fixtures.Broken;
import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import dev.throughline.rabbitmq.Broker.Hook;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FaultsTest {
  private final Broker broker = new Broker();
  private final Seen seen = new Seen();

  @AfterEach
  void closeBroker() throws IOException {
    broker.close();
  }

  /** One restart serves every hook, because it takes seconds. */
  @Test
  void redeliveredNewAndReturnedMessagesHaveTheirIdsAfterARestart() throws Exception {
    assumeTrue(
        AmqpBroker.shared().canRestart(),
        "Leave out -Dbrokers, so that the test can restart its broker");
    assumeTrue(AmqpBroker.shared().isRabbitMq(), AmqpBroker.INSTALL_RABBITMQ);
    Hops hops = new Hops();
    Seen recovered = new Seen();
    Map<Channel, String> queues = new HashMap<>();
    for (Hook hook : List.of(Hook.INSTALL, Hook.WRAP, Hook.BOTH)) {
      Channel channel = broker.channel(hook, hops.config());
      String queue = broker.declare(Map.of());
      queues.put(channel, queue);
      channel.addReturnListener(returned -> seen.at("returned " + hook));
      channel.basicConsume(queue, (tag, delivery) -> seen.at(Broker.body(delivery)), tag -> {});
      channel.confirmSelect();
      Trace.callWithId("A", () -> publish(channel, queue, "A"));
      publish(channel, queue, "made up for " + hook);
      channel.waitForConfirmsOrDie(60_000);
    }
    List<String> unacknowledged = seen.take(6);
    assertThat(unacknowledged).allMatch(note -> note.matches("A=A|made up .*=[-0-9a-f]{36}"));

    broker.connections().forEach(connection -> noteRecovery(connection, recovered));
    AmqpBroker.shared().restart();
    recovered.take(4);
    assertThat(seen.take(6)).containsExactlyInAnyOrderElementsOf(unacknowledged);

    for (Map.Entry<Channel, String> each : queues.entrySet()) {
      Trace.callWithId("B", () -> publish(each.getKey(), each.getValue(), "B"));
      Trace.callWithId("C", () -> publish(each.getKey(), "no-such-queue", "C"));
    }
    assertThat(seen.take(6))
        .containsExactlyInAnyOrder(
            "B=B", "B=B", "B=B", "returned INSTALL=none", "returned WRAP=C", "returned BOTH=C");
    assertThat(hops.started()).as("one hop for each delivery").hasSize(15);
  }

  @Test
  void aGeneratorAndAListenerThatThrowCostOneWarningEachAndNoMessage() throws Exception {
    Broken broken = new Broken();
    TraceConfig config = TraceConfig.builder().generator(broken).addHopListener(broken).build();
    try (LogLines log = new LogLines()) {
      for (Hook hook : List.of(Hook.INSTALL, Hook.WRAP)) {
        Channel channel = broker.channel(hook, config);
        String queue = broker.declare(Map.of());
        channel.basicConsume(
            queue, true, (tag, delivery) -> seen.at(Broker.body(delivery)), tag -> {});
        publish(broker.bare, queue, "-");
        publish(channel, queue, "-");
        assertThat(seen.take(2))
            .doesNotHaveDuplicates()
            .allMatch(note -> note.matches("-=[-0-9a-f]{36}"));
        Trace.callWithId("A", () -> publish(channel, queue, "A"));
        assertThat(seen.take(1)).containsExactly("A=A");
      }
      assertThat(log.containing(Broken.class.getName()))
          .extracting(LogLines.Line::level)
          .containsExactly("WARN", "WARN");
    }
  }

  @Test
  void aWrapperWithoutSettingsWritesAndReturnsByTheFactorys() throws Exception {
    TraceConfig config = TraceConfig.builder().header("x-trace").build();
    Channel channel = RabbitTrace.wrap(broker.channel(Hook.INSTALL, config));
    channel.addReturnListener(returned -> seen.at("returned"));
    broker.publish(channel, "A");
    Trace.callWithId("B", () -> publish(channel, "no-such-queue", "B"));

    assertThat(broker.get(broker.bare).getProps().getHeaders()).hasToString("{x-trace=A}");
    assertThat(seen.take(1)).containsExactly("returned=B");
  }

  @Test
  void aWrapperWithoutSettingsKeepsTheFactorysDistrust() throws Exception {
    TraceConfig edge = TraceConfig.builder().trustInbound(false).build();
    RabbitTrace.wrap(broker.channel(Hook.INSTALL, edge))
        .basicConsume(broker.queue, true, (tag, delivery) -> seen.note(Seen.id()), tag -> {});
    broker.publish(Map.of(Broker.ID, "from-outside"));
    assertThat(seen.take(1).get(0)).matches("[-0-9a-f]{36}");
  }

  @Test
  void aReturnListenerCanBeRemovedThroughAnotherWrapperOfItsChannel() {
    ReturnListener listener = RabbitTrace.wrap(broker.bare).addReturnListener(returned -> {});
    assertThat(RabbitTrace.wrap(broker.bare).removeReturnListener(listener)).isTrue();
  }

  @CanIgnoreReturnValue
  private static String publish(Channel channel, String queue, String body) throws IOException {
    channel.basicPublish("", queue, true, MessageProperties.PERSISTENT_BASIC, body.getBytes(UTF_8));
    return body;
  }

  /** Waits for the connection, since a channel is back before its consumers are. */
  private static void noteRecovery(Connection recovering, Seen recovered) {
    ((Recoverable) recovering)
        .addRecoveryListener(
            new RecoveryListener() {
              @Override
              public void handleRecovery(Recoverable connection) {
                recovered.note(connection);
              }

              @Override
              public void handleRecoveryStarted(Recoverable connection) {}
            });
  }
}
