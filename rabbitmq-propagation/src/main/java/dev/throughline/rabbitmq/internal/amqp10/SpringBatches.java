package dev.throughline.rabbitmq.internal.amqp10;

import dev.throughline.internal.foreign.Name;
import dev.throughline.rabbitmq.internal.foreign.RabbitNames;

/**
 * Spring's container calls a batch listener from within the delivery that fills the batch. In that
 * delivery's context, every message of the batch would have the last one's id.
 */
final class SpringBatches {
  private SpringBatches() {}

  /**
   * Where a container cannot be known or read, any handler of Spring's is taken to make batches.
   */
  static boolean areMadeBy(Object handler) {
    String type = handler.getClass().getName();
    try {
      return type.startsWith("org.springframework.")
          && (!RabbitNames.BATCHES.works()
              || (type.startsWith(RabbitNames.CONTAINER.text()) && isBatching(handler)));
    } catch (Name.Missing warned) {
      return true;
    }
  }

  private static boolean isBatching(Object handler) throws Name.Missing {
    Object size = RabbitNames.BATCH_SIZE.get(RabbitNames.HANDLERS_CONTAINER.get(handler));
    return !(size instanceof Number number) || number.intValue() > 1;
  }
}
