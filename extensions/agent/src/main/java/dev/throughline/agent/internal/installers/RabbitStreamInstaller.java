package dev.throughline.agent.internal.installers;

import com.rabbitmq.stream.EnvironmentBuilder;
import com.rabbitmq.stream.ObservationCollector;
import dev.throughline.agent.internal.foreign.InstallerNames;
import dev.throughline.internal.foreign.Name;
import dev.throughline.rabbitmq.RabbitStreamTrace;
import java.util.Objects;

/** For the stream client. */
final class RabbitStreamInstaller {
  private RabbitStreamInstaller() {}

  static void builder(EnvironmentBuilder builder) throws Name.Missing {
    if (!InstallerNames.STREAMS.works()) {
      return;
    }
    Object own = InstallerNames.STREAM_COLLECTOR.get(builder);
    if (!Peek.isOurs(own)) {
      RabbitStreamTrace.install(
          builder,
          Objects.requireNonNullElse((ObservationCollector<?>) own, ObservationCollector.NO_OP));
    }
  }
}
