package dev.throughline.rabbitmq.internal.amqp10;

import dev.throughline.internal.warnings.Warnings;
import java.lang.reflect.Field;

/**
 * Spring's container calls a batch listener from within the delivery that fills the batch. In that
 * delivery's context, every message of the batch would have the last one's id.
 */
final class SpringBatches {
  private static final String CONTAINER =
      "org.springframework.amqp.rabbitmq.client.listener.RabbitAmqpListenerContainer$";

  private SpringBatches() {}

  /** Where a container's settings cannot be read, it is taken to make batches. */
  static boolean areMadeBy(Object handler) {
    if (!handler.getClass().getName().startsWith(CONTAINER)) {
      return false;
    }
    try {
      Field outer = handler.getClass().getDeclaredField("this$0");
      Field size = outer.getType().getDeclaredField("batchSize");
      outer.setAccessible(true);
      size.setAccessible(true);
      return size.getInt(outer.get(handler)) > 1;
    } catch (ReflectiveOperationException | RuntimeException e) {
      Warnings.warn(
          "Listeners of this version of Spring's RabbitAmqpListenerContainer get no id", e);
      return true;
    }
  }
}
