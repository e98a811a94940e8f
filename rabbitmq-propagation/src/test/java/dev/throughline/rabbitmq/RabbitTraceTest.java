package dev.throughline.rabbitmq;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.Consumer;
import com.rabbitmq.client.GetResponse;
import com.rabbitmq.client.MessageProperties;
import com.rabbitmq.client.Recoverable;
import com.rabbitmq.client.ReturnListener;
import com.rabbitmq.client.observation.ObservationCollector;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.brokers.AmqpBroker;
import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import dev.throughline.rabbitmq.Broker.Hook;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RabbitTraceTest {
  private final Broker broker = new Broker();
  private final Seen seen = new Seen();

  @AfterEach
  void closeBroker() throws IOException {
    broker.close();
  }

  @ParameterizedTest
  @EnumSource(names = {"INSTALL", "WRAP", "BOTH"})
  void eachDeliveryIsOneHopWithItsSendersId(Hook hook) throws Exception {
    Hops hops = new Hops();
    Channel channel = broker.channel(hook, hops.config());
    channel.basicConsume(
        broker.queue, true, (tag, delivery) -> seen.at(Broker.body(delivery)), tag -> {});
    broker.publish(channel, "A");
    broker.publish(channel, "B");
    broker.publish(Map.of(Broker.ID, "a level=ERROR"));

    List<String> notes = seen.take(3);
    assertThat(notes).contains("A=A", "B=B").anyMatch(note -> note.matches("=[-0-9a-f]{36}"));
    await().until(() -> hops.ended().size() >= 3);
    assertThat(hops.outcomes()).hasSize(3).contains("A OK", "B OK");
    assertThat(hops.ended().get(0).operation()).isEqualTo(broker.queue);
    assertThat(hops.ended().get(0).details()).containsEntry("routingKey", broker.queue);
  }

  @ParameterizedTest
  @EnumSource(names = {"INSTALL", "WRAP", "BOTH"})
  void theIdIsAddedAndTheCallersPropertiesAreUnchanged(Hook hook) throws Exception {
    Channel channel = broker.channel(hook);
    BasicProperties own =
        new BasicProperties.Builder()
            .correlationId("rpc-1")
            .priority(3)
            .headers(Map.of("n", 1))
            .build();
    for (BasicProperties properties :
        Arrays.asList(null, new BasicProperties(), MessageProperties.PERSISTENT_TEXT_PLAIN, own)) {
      String before = String.valueOf(properties);
      broker.bare.basicPublish("", broker.queue, properties, new byte[0]);
      BasicProperties without = broker.get(broker.bare).getProps();
      try (Scope a = Trace.open("A")) {
        channel.basicPublish("", broker.queue, false, properties, new byte[0]);
      }
      BasicProperties with = broker.get(broker.bare).getProps();

      Map<String, Object> others = new HashMap<>(with.getHeaders());
      assertThat(others.remove(Broker.ID)).hasToString("A");
      assertThat(with.builder().headers(others.isEmpty() ? without.getHeaders() : others).build())
          .isEqualTo(without);
      assertThat(String.valueOf(properties)).isEqualTo(before);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"INSTALL", "WRAP", "BOTH"})
  void aConsumersExceptionIsLoggedOnceWithTheIdAndStillClosesTheChannel(Hook hook)
      throws Exception {
    IOException failure = new IOException("out of stamps");
    Channel channel = broker.channel(hook);
    try (LogLines log = new LogLines()) {
      channel.basicConsume(
          broker.queue,
          (tag, delivery) -> {
            throw failure;
          },
          (tag, signal) -> seen.at("shutdown"));
      broker.publish(channel, "A");
      assertThat(seen.take(1)).containsExactly("shutdown=none");
      assertThat(log.all())
          .filteredOn(line -> line.error() == failure && line.id() != null)
          .extracting(LogLines.Line::id)
          .containsExactly("A");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"INSTALL", "WRAP"})
  void aHandOffKeepsTheIdThatTheConsumerSaw(Hook hook) throws Exception {
    Channel channel = broker.channel(hook, TraceConfig.builder().header("x-trace").build());
    BlockingQueue<BasicProperties> handedOff = new LinkedBlockingQueue<>();
    channel.basicConsume(
        broker.queue,
        true,
        (tag, delivery) -> {
          seen.note(Seen.id());
          handedOff.add(delivery.getProperties());
        },
        tag -> {});
    broker.publish(Map.of());
    broker.publish(Map.of("x-trace", "A"));
    for (String id : seen.take(2)) {
      try (Scope scope = RabbitTrace.open(handedOff.take())) {
        assertThat(Seen.id()).isEqualTo(id);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"INSTALL", "WRAP"})
  void openScopesAFetchedMessage(Hook hook) throws Exception {
    Channel channel = broker.channel(hook, TraceConfig.builder().header("x-trace").build());
    broker.publish(channel, "A");
    try (Scope b = Trace.open("B")) {
      GetResponse response = broker.get(channel);
      seen.at("fetched");
      try (Scope scope = RabbitTrace.open(response)) {
        seen.at("open");
      }
      try (Scope scope = RabbitTrace.open(channel.basicGet(broker.queue, true))) {
        seen.at("empty");
      }
    }
    assertThat(seen.all()).containsExactly("fetched=B", "open=A", "empty=none");
  }

  @Test
  void aSharedConstantNeverKeepsAnId() {
    for (int i = 0; i < 2; i++) {
      try (Scope scope = RabbitTrace.open(MessageProperties.BASIC)) {
        seen.note(Seen.id());
      }
    }
    assertThat(seen.all()).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aReturnedMessageHasItsIdUntilTheListenerIsRemoved(boolean trustInbound) throws Exception {
    Channel channel =
        broker.channel(Hook.WRAP, TraceConfig.builder().trustInbound(trustInbound).build());
    ReturnListener first = channel.addReturnListener(returned -> seen.at("callback"));
    channel.addReturnListener((code, text, exchange, key, properties, body) -> seen.at("listener"));
    for (String id : List.of("A", "B")) {
      try (Scope scope = Trace.open(id)) {
        channel.basicPublish("", "no-such-queue", true, null, new byte[0]);
      }
      boolean present = id.equals("A");
      assertThat(seen.take(present ? 2 : 1))
          .isEqualTo(present ? List.of("callback=A", "listener=A") : List.of("listener=B"));
      assertThat(channel.removeReturnListener(first)).isEqualTo(present);
    }
    assertThat(channel).isInstanceOf(Recoverable.class).isEqualTo(RabbitTrace.wrap(channel));
  }

  @Test
  void aRequeuedAndThenDeadLetteredMessageKeepsTheIdThatWasMadeForIt() throws Exception {
    assumeTrue(AmqpBroker.shared().isRabbitMq(), AmqpBroker.INSTALL_RABBITMQ);
    String work =
        broker.declare(
            Map.of("x-dead-letter-exchange", "", "x-dead-letter-routing-key", broker.queue));
    Channel channel = broker.channel(Hook.INSTALL);
    channel.basicConsume(
        work,
        (tag, delivery) -> {
          seen.note(Seen.id());
          channel.basicReject(
              delivery.getEnvelope().getDeliveryTag(), !delivery.getEnvelope().isRedeliver());
        },
        tag -> {});
    channel.basicConsume(broker.queue, true, (tag, delivery) -> seen.note(Seen.id()), tag -> {});
    channel.basicPublish("", work, null, new byte[0]);
    List<String> ids = seen.take(3);
    assertThat(ids).containsOnly(ids.get(0)).doesNotContain(Seen.NONE);
  }

  @Test
  void anotherCollectorKeepsWorking() throws Exception {
    ObservationCollector other =
        (ObservationCollector)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ObservationCollector.class},
                (proxy, method, args) -> {
                  seen.note(method.getName());
                  if (args[0] instanceof ObservationCollector.PublishCall call) {
                    call.publish(
                        new BasicProperties.Builder().headers(Map.of("theirs", "1")).build());
                    return null;
                  }
                  return args[0] instanceof ObservationCollector.BasicGetCall call
                      ? call.get()
                      : (Consumer) args[2];
                });
    ConnectionFactory factory = Broker.factory();
    RabbitTrace.install(factory, other);
    Channel channel = broker.channel(factory);
    assertThat(channel.basicGet(broker.queue, true)).isNull();
    channel.basicConsume(
        broker.queue,
        true,
        (tag, delivery) -> seen.at("theirs " + delivery.getProperties().getHeaders().get("theirs")),
        tag -> {});
    broker.publish(channel, "A");
    assertThat(seen.take(4)).containsExactly("basicGet", "basicConsume", "publish", "theirs 1=A");
  }
}
