package dev.throughline.brokers;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A running Kafka broker. Topics are created on first use; transactions, both consumer group
 * protocols and share groups work. Thread-safe.
 */
public final class KafkaBroker extends LocalBroker {
  private static @Nullable KafkaBroker shared;

  private KafkaBroker(Server server) {
    super(server);
  }

  /**
   * Starts a broker as the system property {@code brokers} says, and prints which it chose.
   *
   * @throws IllegalArgumentException if the property has an unknown value
   * @throws IllegalStateException if the broker cannot start
   */
  public static KafkaBroker start() {
    return new KafkaBroker(
        switch (Mode.current()) {
          case AUTOMATIC, NATIVE ->
              IsolatedServer.inProcess(
                  "Apache Kafka", "KafkaHost", List.of(Loopback.freePort(), Loopback.freePort()));
          case CONTAINERS -> IsolatedServer.inContainer("Apache Kafka", "ContainerHost$Kafka");
          case EXTERNAL -> ExternalServer.fromEnvironment("Kafka", "KAFKA_BOOTSTRAP_SERVERS");
        });
  }

  /**
   * Returns this JVM's common broker, which starts on first use and stops when the JVM exits. Do
   * not close it. Its threads keep a JVM alive, so a {@code main} ends with {@link System#exit}.
   */
  public static synchronized KafkaBroker shared() {
    if (shared == null) {
      shared = start();
    }
    return shared;
  }

  /** Returns the value for a client's {@code bootstrap.servers}. */
  public String bootstrapServers() {
    return address();
  }
}
