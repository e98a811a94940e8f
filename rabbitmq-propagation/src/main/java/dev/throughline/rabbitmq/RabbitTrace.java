package dev.throughline.rabbitmq;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.MustBeClosed;
import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.DeliverCallback;
import com.rabbitmq.client.GetResponse;
import com.rabbitmq.client.observation.ObservationCollector;
import dev.throughline.Hop;
import dev.throughline.Scope;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import dev.throughline.internal.versions.Requirement;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Carries the id through RabbitMQ, in a header. AMQP's {@code correlation_id} and the caller's
 * properties are never changed.
 */
public final class RabbitTrace {
  private static final String INSTALL = "RabbitTrace.install";
  private static final Requirement HOOK =
      Requirement.probe("amqp-client", "5.19", () -> ObservationCollector.class);
  private static final Requirement CALLBACKS =
      Requirement.probe("amqp-client", "5.0", () -> DeliverCallback.class);

  private static volatile @Nullable Messages shared;

  private RabbitTrace() {}

  /**
   * Covers every publish and every consumer of the connections that this factory opens from now on,
   * also after automatic recovery. It takes the factory's one {@code ObservationCollector} slot.
   *
   * @throws IllegalStateException if amqp-client is older than 5.19; {@link #wrap(Channel)} does
   *     without that slot
   */
  public static void install(ConnectionFactory factory) {
    HOOK.check(INSTALL);
    ContextCollector.install(factory, new Messages(), null, true);
  }

  /** As {@link #install(ConnectionFactory)}, with the given settings. */
  public static void install(ConnectionFactory factory, TraceConfig config) {
    HOOK.check(INSTALL);
    ContextCollector.install(factory, new Messages(config), null, true);
  }

  /** As {@link #install(ConnectionFactory)}, sharing the slot with another collector. */
  public static void install(ConnectionFactory factory, ObservationCollector delegate) {
    HOOK.check(INSTALL);
    ContextCollector.install(factory, new Messages(), requireNonNull(delegate, "delegate"), true);
  }

  /** As {@link #install(ConnectionFactory, ObservationCollector)}, with the given settings. */
  public static void install(
      ConnectionFactory factory, TraceConfig config, ObservationCollector delegate) {
    HOOK.check(INSTALL);
    ContextCollector.install(
        factory, new Messages(config), requireNonNull(delegate, "delegate"), true);
  }

  /**
   * Covers only publishing, for a framework that hands deliveries to threads of its own and calls
   * {@link #receive} there. Direct replies, which no such thread sees, are handled with the id that
   * they bring. If {@code delegate} is already ours, the factory is left as it is.
   */
  public static void installForPublishing(
      ConnectionFactory factory, ObservationCollector delegate) {
    HOOK.check("RabbitTrace.installForPublishing");
    if (!(requireNonNull(delegate, "delegate") instanceof ContextCollector)) {
      ContextCollector.install(factory, new Messages(), delegate, false);
    }
  }

  /** Returns the hop of a message with these headers, for such a framework. It has not started. */
  public static Hop receive(Map<String, Object> headers, String queue) {
    return shared().receive(headers, queue);
  }

  /**
   * Returns a channel that does what {@link #install(ConnectionFactory)} does, and also runs return
   * listeners and the default consumer in their message's context. The two can be combined, and the
   * channel then follows the factory's settings.
   */
  public static Channel wrap(Channel channel) {
    CALLBACKS.check("RabbitTrace.wrap");
    return WrappedChannel.of(channel, new Messages());
  }

  /** As {@link #wrap(Channel)}, with the given settings. */
  public static Channel wrap(Channel channel, TraceConfig config) {
    CALLBACKS.check("RabbitTrace.wrap");
    return WrappedChannel.of(channel, new Messages(config));
  }

  /** Enters the context of what {@code basicGet} returned; for null, an empty context. */
  @MustBeClosed
  public static Scope open(@Nullable GetResponse response) {
    return open(response, shared());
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
        : messages
            .receiveFromUnknownQueue(response.getProps(), "basicGet", response.getEnvelope())
            .open();
  }

  /**
   * Enters a received message's context, on any thread. A message that came without an id keeps the
   * one that its consumer saw.
   */
  @MustBeClosed
  public static Scope open(@Nullable BasicProperties properties) {
    return shared().receiveFromUnknownQueue(properties, "open", null).open();
  }

  /** As {@link #open(AMQP.BasicProperties)}, with the given settings. */
  @MustBeClosed
  public static Scope open(@Nullable BasicProperties properties, TraceConfig config) {
    return new Messages(config).receiveFromUnknownQueue(properties, "open", null).open();
  }

  /**
   * Enters the context of a message that the broker has returned to this process. A message without
   * an id gives an empty context.
   *
   * @since 0.3.0
   */
  @MustBeClosed
  public static Scope openReturned(@Nullable BasicProperties properties) {
    return shared().returned(properties).open();
  }

  /** Not made by a class's initializer, where a bad setting would be an error for ever after. */
  private static Messages shared() {
    if (shared == null) {
      shared = new Messages();
    }
    return shared;
  }
}
