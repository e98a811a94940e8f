package dev.throughline.spring.internal.messaging;

import com.rabbitmq.stream.Codec;
import dev.throughline.rabbitmq.internal.amqp10.AmqpCollector;
import dev.throughline.rabbitmq.internal.stream.StampingCodec;
import dev.throughline.rabbitmq.internal.stream.StreamCollector;
import dev.throughline.rabbitmq.internal.stream.StreamMessages;
import dev.throughline.spring.internal.foreign.MessagingNames;
import dev.throughline.spring.internal.foreign.MessagingSlot;
import org.slf4j.LoggerFactory;

/**
 * Puts our hooks into the environments of the AMQP 1.0 and stream clients, which all of Spring's
 * templates and listeners for them go through. A bean is a built environment, or holds one, so the
 * hooks go into its fields. Classes are known by name, because each client may be absent.
 */
final class RabbitEnvironments {
  private RabbitEnvironments() {}

  /** Leaves any other bean alone, and an environment that the application has covered itself. */
  static void cover(Object bean) {
    try {
      MessagingNames.AMQP_COLLECTOR.ifSet(bean, Object.class, collector -> Amqp.cover(bean));
      // Both fields or neither: writing the same value shows whether the JVM allows it.
      MessagingNames.STREAM_COLLECTOR.replace(bean, Object.class, own -> own);
      MessagingNames.STREAM_CODEC.ifSet(bean, Object.class, codec -> Streams.cover(bean));
    } catch (IllegalStateException | LinkageError e) {
      LoggerFactory.getLogger("dev.throughline")
          .warn(
              "The messages of {} have no id, with this version of its client",
              bean.getClass().getName(),
              e);
    }
    for (MessagingSlot holder : MessagingNames.ENVIRONMENT_HOLDERS) {
      holder.ifSet(bean, Object.class, RabbitEnvironments::cover);
    }
  }

  private static final class Amqp {
    static void cover(Object environment) {
      MessagingNames.AMQP_COLLECTOR.replace(
          environment,
          com.rabbitmq.client.amqp.ObservationCollector.class,
          own -> own instanceof AmqpCollector ? own : new AmqpCollector(null, own));
    }
  }

  private static final class Streams {
    static void cover(Object environment) {
      StreamMessages messages = new StreamMessages(null);
      MessagingNames.STREAM_CODEC.replace(
          environment,
          Codec.class,
          own -> StampingCodec.isOurs(own) ? own : StampingCodec.around(own, messages));
      MessagingNames.STREAM_COLLECTOR.replace(
          environment,
          Object.class,
          own ->
              own instanceof StreamCollector<?>
                  ? own
                  : new StreamCollector<>(
                      messages, (com.rabbitmq.stream.ObservationCollector<?>) own, () -> {}));
    }
  }
}
