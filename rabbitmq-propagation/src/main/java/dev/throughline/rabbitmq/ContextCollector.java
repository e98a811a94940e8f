package dev.throughline.rabbitmq;

import com.rabbitmq.client.AMQP;
import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.Consumer;
import com.rabbitmq.client.GetResponse;
import com.rabbitmq.client.observation.ObservationCollector;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.forwarding.Forwarder;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The client's one hook into every publish and every consumer, shared with another collector. */
final class ContextCollector implements ObservationCollector {
  private static final String DIRECT_REPLIES = "amq.rabbitmq.reply-to";

  private final Messages messages;
  private final @Nullable ObservationCollector other;
  private final boolean consumers;

  private ContextCollector(
      Messages messages, @Nullable ObservationCollector other, boolean consumers) {
    this.consumers = consumers;
    this.messages = messages;
    this.other = other;
  }

  // Not in RabbitTrace, which the JVM could then not verify on a client that has no such hook.
  static void install(
      ConnectionFactory factory,
      Messages messages,
      @Nullable ObservationCollector other,
      boolean consumers) {
    Adapters.inUse(
        "rabbitmq", consumers ? "RabbitTrace.install" : "RabbitTrace.installForPublishing");
    factory.setObservationCollector(new ContextCollector(messages, other, consumers));
  }

  // The other collector writes first, so that we add to its baggage and it cannot replace ours.
  @Override
  public void publish(
      PublishCall call,
      AMQP.Basic.Publish publish,
      BasicProperties properties,
      ByteBuffer body,
      ConnectionInfo connection)
      throws IOException {
    BasicProperties given = StampedProperties.withoutGuess(properties, messages);
    if (other == null) {
      stamping(call, publish, properties).publish(given);
    } else {
      other.publish(stamping(call, publish, properties), publish, given, body, connection);
    }
  }

  /** The same hook as amqp-client declares it up to 5.30. */
  @SuppressWarnings("UnusedMethod")
  public void publish(
      PublishCall call,
      AMQP.Basic.Publish publish,
      BasicProperties properties,
      byte[] body,
      ConnectionInfo connection)
      throws Throwable {
    BasicProperties given = StampedProperties.withoutGuess(properties, messages);
    if (other == null) {
      stamping(call, publish, properties).publish(given);
      return;
    }
    Forwarder.call(
        other,
        OldHook.PUBLISH,
        stamping(call, publish, properties),
        publish,
        given,
        body,
        connection);
  }

  @Override
  public Consumer basicConsume(String queue, String tag, Consumer consumer) {
    Consumer observed = other == null ? consumer : other.basicConsume(queue, tag, consumer);
    if (consumer instanceof ContextConsumer ofWrappedChannel) {
      ofWrappedChannel.messages().giveWayTo(messages);
      return observed;
    }
    if (!consumers && DIRECT_REPLIES.equals(queue)) {
      return new ContextConsumer(observed, queue, messages, true);
    }
    return consumers
        ? new ContextConsumer(observed, Objects.toString(queue, ""), messages)
        : observed;
  }

  @Override
  public @Nullable GetResponse basicGet(BasicGetCall call, String queue) {
    return messages.fetched(other == null ? call.get() : other.basicGet(call, queue), queue);
  }

  private PublishCall stamping(
      PublishCall call, AMQP.Basic.Publish publish, BasicProperties original) {
    if (messages.excludes(publish.getExchange(), publish.getRoutingKey())) {
      return call;
    }
    return properties -> call.publish(messages.stamp(properties, original));
  }

  /** Loaded only on a client that has the old hook. */
  private static final class OldHook {
    static final Method PUBLISH =
        Stream.of(ObservationCollector.class.getMethods())
            .filter(method -> method.getName().equals("publish"))
            .findFirst()
            .orElseThrow();
  }
}
