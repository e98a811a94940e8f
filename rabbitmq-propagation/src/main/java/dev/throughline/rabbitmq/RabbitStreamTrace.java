package dev.throughline.rabbitmq;

import static java.util.Objects.requireNonNull;

import com.rabbitmq.stream.EnvironmentBuilder;
import com.rabbitmq.stream.ObservationCollector;
import com.rabbitmq.stream.Producer;
import dev.throughline.TraceConfig;
import dev.throughline.rabbitmq.internal.stream.StreamHooks;
import dev.throughline.rabbitmq.internal.stream.StreamMessages;
import dev.throughline.rabbitmq.internal.stream.WrappedProducer;

/**
 * Carries the id through RabbitMQ's streams and super streams, with {@code
 * com.rabbitmq:stream-client}. The caller's message is never changed.
 */
public final class RabbitStreamTrace {
  private RabbitStreamTrace() {}

  /**
   * Covers every producer and consumer of the environments that this builder builds, also after
   * recovery. It takes the builder's one {@code ObservationCollector} slot, and wraps its codec: if
   * you choose a codec, do so first.
   */
  public static void install(EnvironmentBuilder builder) {
    install(builder, ObservationCollector.NO_OP);
  }

  /** As {@link #install(EnvironmentBuilder)}, with the given settings. */
  public static void install(EnvironmentBuilder builder, TraceConfig config) {
    install(builder, config, ObservationCollector.NO_OP);
  }

  /** As {@link #install(EnvironmentBuilder)}, sharing the slot with another collector. */
  public static void install(EnvironmentBuilder builder, ObservationCollector<?> delegate) {
    StreamHooks.install(builder, new StreamMessages(null), requireNonNull(delegate, "delegate"));
  }

  /** As {@link #install(EnvironmentBuilder, ObservationCollector)}, with the given settings. */
  public static void install(
      EnvironmentBuilder builder, TraceConfig config, ObservationCollector<?> delegate) {
    StreamHooks.install(
        builder,
        new StreamMessages(requireNonNull(config, "config")),
        requireNonNull(delegate, "delegate"));
  }

  /**
   * Returns a producer whose messages carry the id and the listed fields, whatever its environment,
   * and whose confirm callbacks run in the sender's context.
   */
  public static Producer wrap(Producer producer) {
    return WrappedProducer.of(producer, new StreamMessages(null));
  }

  /** As {@link #wrap(Producer)}, with the given settings. */
  public static Producer wrap(Producer producer, TraceConfig config) {
    return WrappedProducer.of(producer, new StreamMessages(requireNonNull(config, "config")));
  }
}
