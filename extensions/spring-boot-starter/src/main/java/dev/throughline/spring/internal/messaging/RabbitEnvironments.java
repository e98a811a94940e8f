package dev.throughline.spring.internal.messaging;

import com.rabbitmq.stream.Codec;
import dev.throughline.rabbitmq.internal.amqp10.AmqpCollector;
import dev.throughline.rabbitmq.internal.stream.StampingCodec;
import dev.throughline.rabbitmq.internal.stream.StreamCollector;
import dev.throughline.rabbitmq.internal.stream.StreamMessages;
import dev.throughline.spring.internal.beans.Beans;
import java.util.List;
import java.util.Map;
import org.slf4j.LoggerFactory;

/**
 * Puts our hooks into the environments of the AMQP 1.0 and stream clients, which all of Spring's
 * templates and listeners for them go through. A bean is a built environment, or holds one, so the
 * hooks go into its fields. Classes are known by name, because each client may be absent.
 */
final class RabbitEnvironments {
  private static final String AMQP = "com.rabbitmq.client.amqp.impl.AmqpEnvironment";
  private static final String STREAM = "com.rabbitmq.stream.impl.StreamEnvironment";
  private static final String SPRING_STREAM = "org.springframework.rabbit.stream.";
  private static final String LOSS = "the messages that it sends and receives have no id";

  /** Where a class keeps an environment that may be no bean. */
  private static final Map<String, String> HOLDERS =
      Map.of(
          "org.springframework.amqp.rabbitmq.client.SingleAmqpConnectionFactory",
          "connectionBuilder.environment",
          SPRING_STREAM + "producer.RabbitStreamTemplate",
          "environment",
          SPRING_STREAM + "config.StreamRabbitListenerContainerFactory",
          "environment",
          SPRING_STREAM + "listener.StreamListenerContainer",
          "builder.environment");

  private RabbitEnvironments() {}

  /** Leaves any other bean alone, and an environment that the application has covered itself. */
  static void cover(Object bean) {
    String name = bean.getClass().getName();
    try {
      if (name.equals(AMQP)) {
        Amqp.cover(bean);
      } else if (name.equals(STREAM)) {
        Streams.cover(bean);
      } else {
        coverHeld(bean);
      }
    } catch (IllegalStateException | LinkageError e) {
      LoggerFactory.getLogger("dev.throughline")
          .warn("The messages of {} have no id, with this version of its client", name, e);
    }
  }

  private static void coverHeld(Object bean) {
    for (Class<?> type = bean.getClass(); type != null; type = type.getSuperclass()) {
      String field = HOLDERS.get(type.getName());
      if (field != null) {
        Beans.withSlot(
            bean,
            field,
            Object.class,
            environment -> {
              if (environment != null) {
                cover(environment);
              }
            });
      }
    }
  }

  private static final class Amqp {
    static void cover(Object environment) {
      Beans.replaceSlot(
          environment,
          "observationCollector",
          com.rabbitmq.client.amqp.ObservationCollector.class,
          LOSS,
          own -> own instanceof AmqpCollector ? own : new AmqpCollector(null, own));
    }
  }

  private static final class Streams {
    static void cover(Object environment) {
      if (!Beans.canReplace(environment, LOSS, List.of("codec", "observationCollector"))) {
        return;
      }
      StreamMessages messages = new StreamMessages(null);
      Beans.replaceSlot(
          environment,
          "codec",
          Codec.class,
          LOSS,
          own -> StampingCodec.isOurs(own) ? own : StampingCodec.around(own, messages));
      Beans.replaceSlot(
          environment,
          "observationCollector",
          Object.class,
          LOSS,
          own ->
              own instanceof StreamCollector<?>
                  ? own
                  : new StreamCollector<>(
                      messages, (com.rabbitmq.stream.ObservationCollector<?>) own, () -> {}));
    }
  }
}
