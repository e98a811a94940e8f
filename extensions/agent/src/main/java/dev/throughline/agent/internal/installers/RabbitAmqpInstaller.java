package dev.throughline.agent.internal.installers;

import com.rabbitmq.client.amqp.ObservationCollector;
import com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder;
import dev.throughline.rabbitmq.RabbitAmqpTrace;

/** For the AMQP 1.0 client. */
final class RabbitAmqpInstaller {
  private RabbitAmqpInstaller() {}

  static void builder(AmqpEnvironmentBuilder builder) throws ReflectiveOperationException {
    Object own = Peek.field(builder, "observationCollector");
    if (own == null) {
      RabbitAmqpTrace.install(builder);
    } else if (!Peek.isOurs(own)) {
      RabbitAmqpTrace.install(builder, (ObservationCollector) own);
    }
  }
}
