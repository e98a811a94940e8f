package dev.throughline.agent.internal.installers;

import com.rabbitmq.client.amqp.ObservationCollector;
import com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder;
import dev.throughline.agent.internal.foreign.InstallerNames;
import dev.throughline.internal.foreign.Name;
import dev.throughline.rabbitmq.RabbitAmqpTrace;

/** For the AMQP 1.0 client. */
final class RabbitAmqpInstaller {
  private RabbitAmqpInstaller() {}

  static void builder(AmqpEnvironmentBuilder builder) throws Name.Missing {
    if (!InstallerNames.AMQP.works()) {
      return;
    }
    Object own = InstallerNames.AMQP_COLLECTOR.get(builder);
    if (own == null) {
      RabbitAmqpTrace.install(builder);
    } else if (!Peek.isOurs(own)) {
      RabbitAmqpTrace.install(builder, (ObservationCollector) own);
    }
  }
}
