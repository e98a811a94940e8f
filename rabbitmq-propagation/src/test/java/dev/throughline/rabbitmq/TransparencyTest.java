package dev.throughline.rabbitmq;

import static dev.throughline.fixtures.Patience.await;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.CancelCallback;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Consumer;
import com.rabbitmq.client.ConsumerShutdownSignalCallback;
import com.rabbitmq.client.DefaultConsumer;
import com.rabbitmq.client.DeliverCallback;
import com.rabbitmq.client.Delivery;
import com.rabbitmq.client.Envelope;
import com.rabbitmq.client.GetResponse;
import com.rabbitmq.client.MessageProperties;
import com.rabbitmq.client.ShutdownSignalException;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.brokers.AmqpBroker;
import dev.throughline.fixtures.Seen;
import dev.throughline.rabbitmq.Broker.Hook;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each scenario runs without us and with each hook, and the application must see the same. */
class TransparencyTest {
  private static final byte[] BODY = {1, 2};

  private interface Scenario {
    void play(Broker broker, Channel channel, Seen seen) throws Exception;
  }

  private final Set<String> ids = ConcurrentHashMap.newKeySet();

  @Test
  void everyPublishOverloadSendsTheSamePropertiesAndIsConfirmed() throws Exception {
    BasicProperties full =
        new BasicProperties(
            "text/plain",
            "gzip",
            Map.of("n", 1, "list", List.of("a", true)),
            2,
            3,
            "rpc-1",
            "replies",
            AmqpBroker.shared().isRabbitMq() ? "600000" : null, // Qpid would drop the message.
            "m-1",
            Date.from(Instant.now()),
            "kind",
            null,
            "app",
            null);
    sameWithAndWithoutUs(
        (broker, channel, seen) -> {
          channel.confirmSelect();
          for (Method overload : overloadsOf("basicPublish")) {
            seen.note(channel.getNextPublishSeqNo());
            try (Scope a = Trace.open("A")) {
              invoke(overload, channel, "", broker.queue, full, BODY, ByteBuffer.wrap(BODY));
            }
            seen.note(channel.waitForConfirms(60_000));
            GetResponse got = broker.get(broker.bare);
            seen.note(describe(got.getProps()) + Arrays.toString(got.getBody()));
            ids.add(Objects.toString(got.getProps().getHeaders().get(Broker.ID), Seen.NONE));
          }
        });
  }

  @Test
  void theApplicationsOwnIdHeaderKeepsItsSpelling() throws Exception {
    BasicProperties own =
        new BasicProperties.Builder().headers(Map.of("X-Request-ID", "own", "Other", 1)).build();
    sameWithAndWithoutUs(
        (broker, channel, seen) -> {
          try (Scope a = Trace.open("A")) {
            channel.basicPublish("", broker.queue, own, BODY);
          }
          seen.note(broker.get(broker.bare).getProps());
        });
  }

  @Test
  void addedNamesAreAsGivenOnRequestAndThoseThatAreThereStay() throws Exception {
    TraceConfig config =
        TraceConfig.builder()
            .header("traceId")
            .fields("user=X-User")
            .headerCase(TraceConfig.HeaderCase.AS_GIVEN)
            .build();
    BasicProperties stale = new BasicProperties.Builder().headers(Map.of("x-USER", "old")).build();
    try (Broker broker = new Broker();
        Scope a = Trace.open("A")) {
      Trace.put("user", "u1");
      broker.channel(Hook.BOTH, config).basicPublish("", broker.queue, stale, BODY);
      assertThat(new TreeMap<>(broker.get(broker.bare).getProps().getHeaders()).toString())
          .isEqualTo("{traceId=A, x-USER=u1}");
    }
  }

  @Test
  void everyConsumeOverloadGetsTheSameCallbacks() throws Exception {
    sameWithAndWithoutUs(
        (broker, channel, seen) -> {
          for (Method overload : overloadsOf("basicConsume")) {
            Calls calls = new Calls(channel);
            Object tag = invoke(overload, channel, broker.queue, "my-tag", Map.of(), calls);
            broker.publish(Map.of(Broker.ID, "A", "n", 1));
            await().pollInterval(1, MILLISECONDS).until(calls.delivered::get);
            channel.basicCancel((String) tag);
            seen.note(overload + " " + tag.equals("my-tag"));
            // Only a Consumer hears of consume-ok and cancel-ok.
            seen.note(calls.seen.take(takes(overload, Consumer.class) ? 3 : 1));
          }
          channel.close();
          seen.note("unacknowledged " + broker.bare.messageCount(broker.queue));
        });
  }

  @Test
  void everyConsumeOverloadHearsOfADeletedQueueAndAClosedChannel() throws Exception {
    assumeTrue(AmqpBroker.shared().isRabbitMq(), AmqpBroker.INSTALL_RABBITMQ);
    sameWithAndWithoutUs(
        (broker, channel, seen) -> {
          String doomed = broker.declare(Map.of());
          Calls calls = new Calls(channel);
          int consumers = 0;
          int cancels = 0;
          int shutdowns = 0;
          for (Method overload : overloadsOf("basicConsume")) {
            invoke(overload, channel, doomed, "", Map.of(), calls);
            invoke(overload, channel, broker.queue, "", Map.of(), calls);
            consumers += takes(overload, Consumer.class) ? 1 : 0;
            cancels += takes(overload, CancelCallback.class) ? 1 : 0;
            shutdowns += takes(overload, ConsumerShutdownSignalCallback.class) ? 1 : 0;
          }
          seen.note(calls.seen.take(2 * consumers));
          broker.bare.queueDelete(doomed);
          seen.note(calls.seen.take(consumers + cancels));
          channel.close();
          seen.note(calls.seen.take(consumers + shutdowns));
        });
  }

  @Test
  void acksRequeuesTransactionsAndReturnsAreTheSame() throws Exception {
    sameWithAndWithoutUs(
        (broker, channel, seen) -> {
          Seen events = new Seen();
          channel.addReturnListener(
              returned ->
                  events.note(returned.getReplyCode() + describe(returned.getProperties())));
          channel.basicPublish("", "no-such-queue", true, MessageProperties.TEXT_PLAIN, BODY);
          seen.note(events.take(1));

          channel.basicQos(1);
          channel.txSelect();
          broker.publish(channel, "rolled-back");
          channel.txRollback();
          broker.publish(channel, "A");
          broker.publish(channel, "A");
          channel.txCommit();
          channel.basicConsume(
              broker.queue,
              (tag, delivery) -> {
                Envelope envelope = delivery.getEnvelope();
                ids.add(Seen.id());
                if (envelope.isRedeliver()) {
                  channel.basicAck(envelope.getDeliveryTag(), false);
                } else {
                  channel.basicNack(envelope.getDeliveryTag(), false, true);
                }
                channel.txCommit();
                events.note(envelope.getDeliveryTag() + Broker.body(delivery));
              },
              tag -> {});
          seen.note(events.take(4));
          channel.close();
          seen.note("left " + broker.bare.messageCount(broker.queue));
        });
  }

  @Test
  void failuresReachTheCallerAsTheyAre() throws Exception {
    BasicProperties unsendable =
        new BasicProperties.Builder().headers(Map.of("bad", new Object())).build();
    sameWithAndWithoutUs(
        (broker, channel, seen) -> {
          seen.note(catchThrowable(() -> channel.basicPublish("", broker.queue, unsendable, BODY)));
          seen.note(catchThrowable(() -> channel.basicPublish(null, broker.queue, null, BODY)));
          Throwable refused =
              catchThrowable(() -> channel.basicConsume("no-such-queue", new Calls(channel)));
          seen.note(refused + " " + refused.getCause() + " " + channel.isOpen());
          seen.note(catchThrowable(() -> channel.basicPublish("", broker.queue, null, BODY)));
          seen.note(catchThrowable(() -> channel.basicGet(broker.queue, true)));
        });
  }

  private void sameWithAndWithoutUs(Scenario scenario) throws Exception {
    List<String> without = play(scenario, Hook.NONE);
    for (Hook hook : List.of(Hook.INSTALL, Hook.WRAP, Hook.BOTH)) {
      assertThat(play(scenario, hook)).as("%s", hook).containsExactlyElementsOf(without);
    }
  }

  private List<String> play(Scenario scenario, Hook hook) throws Exception {
    ids.clear();
    try (Broker broker = new Broker()) {
      Seen seen = new Seen();
      // Without settings, as most applications wrap it.
      Channel channel =
          broker.channel(hook == Hook.INSTALL || hook == Hook.BOTH ? Hook.INSTALL : Hook.NONE);
      scenario.play(
          broker,
          hook == Hook.WRAP || hook == Hook.BOTH ? RabbitTrace.wrap(channel) : channel,
          seen);
      assertThat(ids).isSubsetOf(hook == Hook.NONE ? Seen.NONE : "A");
      return seen.all();
    }
  }

  private static List<Method> overloadsOf(String name) {
    return Stream.of(Channel.class.getMethods())
        .filter(method -> method.getName().equals(name))
        .sorted(Comparator.comparing(Method::toString))
        .toList();
  }

  private static boolean takes(Method overload, Class<?> type) {
    return List.of(overload.getParameterTypes()).contains(type);
  }

  /** Fills each parameter with the first value that fits. Texts are used once; flags are false. */
  @CanIgnoreReturnValue
  private static Object invoke(Method overload, Channel channel, Object... values)
      throws ReflectiveOperationException {
    List<Object> left = new ArrayList<>(List.of(values));
    List<Object> args = new ArrayList<>();
    for (Class<?> type : overload.getParameterTypes()) {
      Object value = left.stream().filter(type::isInstance).findFirst().orElse(null);
      if (type == String.class) {
        left.remove(value);
      }
      args.add(type == boolean.class ? false : value);
    }
    return overload.invoke(channel, args.toArray());
  }

  private static String describe(BasicProperties properties) {
    Map<String, Object> others =
        new TreeMap<>(Objects.requireNonNullElse(properties.getHeaders(), Map.of()));
    others.remove(Broker.ID);
    return properties.builder().headers(others).build().toString();
  }

  /** Every kind of consumer callback in one, which acknowledges what it gets. */
  private final class Calls extends DefaultConsumer
      implements DeliverCallback, CancelCallback, ConsumerShutdownSignalCallback {
    final Seen seen = new Seen();
    final AtomicBoolean delivered = new AtomicBoolean();

    Calls(Channel channel) {
      super(channel);
    }

    @Override
    public void handle(String tag, Delivery delivery) throws IOException {
      handleDelivery(tag, delivery.getEnvelope(), delivery.getProperties(), delivery.getBody());
    }

    @Override
    public void handle(String tag) {
      handleCancel(tag);
    }

    @Override
    public void handleDelivery(
        String tag, Envelope envelope, BasicProperties properties, byte[] body) throws IOException {
      ids.add(Seen.id());
      seen.note(envelope.getDeliveryTag() + describe(properties));
      getChannel().basicAck(envelope.getDeliveryTag(), false);
      delivered.set(true);
    }

    @Override
    public void handleConsumeOk(String tag) {
      seen.at("consume-ok");
    }

    @Override
    public void handleCancelOk(String tag) {
      seen.at("cancel-ok");
    }

    @Override
    public void handleCancel(String tag) {
      seen.at("cancel");
    }

    @Override
    public void handleShutdownSignal(String tag, ShutdownSignalException signal) {
      seen.at("shutdown " + signal.isInitiatedByApplication());
    }
  }
}
