package dev.throughline.agent.internal.installers;

import com.rabbitmq.stream.EnvironmentBuilder;
import com.rabbitmq.stream.ObservationCollector;
import dev.throughline.rabbitmq.RabbitStreamTrace;

/** For the stream client. */
final class RabbitStreamInstaller {
  private RabbitStreamInstaller() {}

  static void builder(EnvironmentBuilder builder) throws ReflectiveOperationException {
    Object own = Peek.field(builder, "observationCollector");
    if (!Peek.isOurs(own)) {
      RabbitStreamTrace.install(builder, (ObservationCollector<?>) own);
    }
  }
}
