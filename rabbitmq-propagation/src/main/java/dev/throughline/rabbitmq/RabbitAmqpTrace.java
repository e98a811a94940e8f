package dev.throughline.rabbitmq;

import static java.util.Objects.requireNonNull;

import com.rabbitmq.client.amqp.ObservationCollector;
import com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder;
import dev.throughline.TraceConfig;
import dev.throughline.rabbitmq.internal.amqp10.AmqpCollector;

/**
 * Carries the id through RabbitMQ's AMQP 1.0 client, {@code com.rabbitmq.client:amqp-client}. The
 * caller's message is never changed.
 */
public final class RabbitAmqpTrace {
  private RabbitAmqpTrace() {}

  /**
   * Covers every publisher, consumer, requester and responder of the environments that this builder
   * builds, also after recovery. It takes the builder's one {@code ObservationCollector} slot.
   */
  public static void install(AmqpEnvironmentBuilder builder) {
    builder.observationCollector(new AmqpCollector(null, null));
  }

  /** As {@link #install(AmqpEnvironmentBuilder)}, with the given settings. */
  public static void install(AmqpEnvironmentBuilder builder, TraceConfig config) {
    builder.observationCollector(new AmqpCollector(requireNonNull(config, "config"), null));
  }

  /** As {@link #install(AmqpEnvironmentBuilder)}, sharing the slot with another collector. */
  public static void install(AmqpEnvironmentBuilder builder, ObservationCollector delegate) {
    builder.observationCollector(new AmqpCollector(null, requireNonNull(delegate, "delegate")));
  }

  /** As {@link #install(AmqpEnvironmentBuilder, ObservationCollector)}, with the given settings. */
  public static void install(
      AmqpEnvironmentBuilder builder, TraceConfig config, ObservationCollector delegate) {
    builder.observationCollector(
        new AmqpCollector(requireNonNull(config, "config"), requireNonNull(delegate, "delegate")));
  }
}
