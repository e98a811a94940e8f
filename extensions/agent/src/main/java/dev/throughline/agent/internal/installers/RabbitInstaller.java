package dev.throughline.agent.internal.installers;

import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.observation.ObservationCollector;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.agent.internal.foreign.InstallerNames;
import dev.throughline.internal.foreign.Name;
import dev.throughline.rabbitmq.RabbitTrace;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** For the AMQP 0-9-1 client. */
final class RabbitInstaller {
  private static final boolean HAS_STARTER =
      RabbitInstaller.class.getResource(
              "/dev/throughline/spring/ThroughlineAutoConfiguration.class")
          != null;

  private RabbitInstaller() {}

  static void factory(ConnectionFactory factory) throws Name.Missing {
    if (!InstallerNames.CONNECTIONS.works()) {
      return;
    }
    Object own = InstallerNames.FACTORY_COLLECTOR.get(factory);
    if (!Peek.isOurs(own)) {
      RabbitTrace.install(
          factory,
          Objects.requireNonNullElse((ObservationCollector) own, ObservationCollector.NO_OP));
    }
  }

  /**
   * Spring's simple container calls its listener on another thread than the consumer, which has had
   * the hop. A batch, the consumer's or the sender's, has no one id.
   */
  @SuppressWarnings({"MustBeClosedChecker", "unchecked"}) // The rewritten method closes it.
  static @Nullable Scope springListener(Object message) throws Name.Missing {
    if (HAS_STARTER
        || message instanceof List
        || Trace.currentId() != null
        || !InstallerNames.LISTENERS.works()) {
      return null;
    }
    var headers =
        (Map<String, Object>) InstallerNames.HEADERS.get(InstallerNames.PROPERTIES.get(message));
    return headers == null || headers.containsKey("springBatchFormat")
        ? null
        : RabbitTrace.receive(headers, "").context().open();
  }
}
