package dev.throughline.rabbitmq;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.MustBeClosed;
import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.GetResponse;
import com.rabbitmq.client.observation.ObservationCollector;
import dev.throughline.Hop;
import dev.throughline.Scope;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Carries the id through RabbitMQ, in a header. AMQP's {@code correlation_id} and the caller's
 * properties are never changed.
 */
public final class RabbitTrace {
  private RabbitTrace() {}

  /**
   * Covers every publish and every consumer of the connections that this factory opens from now on,
   * also after automatic recovery. It takes the factory's one {@code ObservationCollector} slot.
   */
  public static void install(ConnectionFactory factory) {
    factory.setObservationCollector(new ContextCollector(new Messages(), null));
  }

  /** As {@link #install(ConnectionFactory)}, with the given settings. */
  public static void install(ConnectionFactory factory, TraceConfig config) {
    factory.setObservationCollector(new ContextCollector(new Messages(config), null));
  }

  /** As {@link #install(ConnectionFactory)}, sharing the slot with another collector. */
  public static void install(ConnectionFactory factory, ObservationCollector delegate) {
    factory.setObservationCollector(
        new ContextCollector(new Messages(), requireNonNull(delegate, "delegate")));
  }

  /** As {@link #install(ConnectionFactory, ObservationCollector)}, with the given settings. */
  public static void install(
      ConnectionFactory factory, TraceConfig config, ObservationCollector delegate) {
    factory.setObservationCollector(
        new ContextCollector(new Messages(config), requireNonNull(delegate, "delegate")));
  }

  /**
   * Covers only publishing, for a framework that hands deliveries to threads of its own and calls
   * {@link #receive} there. If {@code delegate} is already ours, the factory is left as it is.
   */
  public static void installForPublishing(
      ConnectionFactory factory, ObservationCollector delegate) {
    if (!(requireNonNull(delegate, "delegate") instanceof ContextCollector)) {
      factory.setObservationCollector(new ContextCollector(new Messages(), delegate, false));
    }
  }

  /** Returns the hop of a message with these headers, for such a framework. It has not started. */
  public static Hop receive(Map<String, Object> headers, String queue) {
    return Defaults.MESSAGES.receive(headers, queue);
  }

  /**
   * Returns a channel that does what {@link #install(ConnectionFactory)} does, and also runs return
   * listeners and the default consumer in their message's context. The two can be combined, and the
   * channel then follows the factory's settings.
   */
  public static Channel wrap(Channel channel) {
    return WrappedChannel.of(channel, new Messages());
  }

  /** As {@link #wrap(Channel)}, with the given settings. */
  public static Channel wrap(Channel channel, TraceConfig config) {
    return WrappedChannel.of(channel, new Messages(config));
  }

  /** Enters the context of what {@code basicGet} returned; for null, an empty context. */
  @MustBeClosed
  public static Scope open(@Nullable GetResponse response) {
    return open(response, Defaults.MESSAGES);
  }

  /** As {@link #open(GetResponse)}, with the given settings. */
  @MustBeClosed
  public static Scope open(@Nullable GetResponse response, TraceConfig config) {
    return open(response, new Messages(config));
  }

  @MustBeClosed
  private static Scope open(@Nullable GetResponse response, Messages messages) {
    return response == null
        ? TraceContext.empty().open()
        : messages.receive(response.getProps(), "basicGet", response.getEnvelope()).open();
  }

  /**
   * Enters a received message's context, on any thread. A message that came without an id keeps the
   * one that its consumer saw.
   */
  @MustBeClosed
  public static Scope open(@Nullable BasicProperties properties) {
    return Defaults.MESSAGES.receive(properties, "open", null).open();
  }

  /** As {@link #open(AMQP.BasicProperties)}, with the given settings. */
  @MustBeClosed
  public static Scope open(@Nullable BasicProperties properties, TraceConfig config) {
    return new Messages(config).receive(properties, "open", null).open();
  }

  private static final class Defaults {
    static final Messages MESSAGES = new Messages();
  }
}
