package dev.throughline.brokers;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A running AMQP 0-9-1 broker: RabbitMQ, or Apache Qpid where RabbitMQ is not installed.
 * Thread-safe.
 *
 * <p>The system property {@code brokers.rabbitmq-server} names RabbitMQ's executable; a path that
 * does not exist means "not installed". Without it, the {@code PATH} is searched, and then the
 * places that Debian and Homebrew use.
 */
public final class AmqpBroker extends LocalBroker {
  /** The reason to give for skipping a test that Qpid cannot serve. */
  public static final String INSTALL_RABBITMQ =
      "Install RabbitMQ (apt-get install rabbitmq-server, or brew install rabbitmq)";

  /** The reason to give for skipping a test that needs RabbitMQ 4. */
  public static final String INSTALL_RABBITMQ_4 =
      "Install RabbitMQ 4 (micromamba create -p DIR -c conda-forge rabbitmq-server), and put"
          + " DIR/bin on the PATH";

  private static @Nullable AmqpBroker shared;

  private final Server server;
  private final boolean rabbitMq;

  private AmqpBroker(Server server, boolean rabbitMq) {
    super(server);
    this.server = server;
    this.rabbitMq = rabbitMq;
  }

  /**
   * Starts a broker as the system property {@code brokers} says, and prints which it chose.
   *
   * @throws IllegalArgumentException if the property has an unknown value
   * @throws IllegalStateException if no broker can start; the message says what to install
   */
  public static AmqpBroker start() {
    return switch (Mode.current()) {
      case AUTOMATIC ->
          RabbitMqInstallation.server()
              .map(RabbitMqServer::new)
              .map(AmqpBroker::rabbitMq)
              .orElseGet(AmqpBroker::qpid);
      case NATIVE ->
          rabbitMq(
              new RabbitMqServer(
                  RabbitMqInstallation.server()
                      .orElseThrow(
                          () ->
                              new IllegalStateException(
                                  "-Dbrokers=native found no rabbitmq-server. "
                                      + INSTALL_RABBITMQ))));
      case CONTAINERS -> rabbitMq(IsolatedServer.inContainer("RabbitMQ", "ContainerHost$RabbitMq"));
      case EXTERNAL -> rabbitMq(ExternalServer.fromEnvironment("RabbitMQ", "AMQP_URI"));
    };
  }

  /**
   * Returns this JVM's common broker, which starts on first use and stops when the JVM exits. Do
   * not close it. Qpid's threads keep a JVM alive, so a {@code main} ends with {@link System#exit}.
   */
  public static synchronized AmqpBroker shared() {
    if (shared == null) {
      shared = start();
    }
    return shared;
  }

  /** Returns the value for {@code ConnectionFactory.setUri}, credentials included. */
  public String uri() {
    return address();
  }

  /** Returns false for Qpid. An external broker is taken to be RabbitMQ. */
  public boolean isRabbitMq() {
    return rabbitMq;
  }

  /**
   * Tells whether this is a private RabbitMQ 4 or later, which serves all three Java clients.
   *
   * @throws IllegalStateException if it is not, and {@code -Dbrokers.rabbitmq-4} says that it must
   *     be
   */
  public boolean isRabbitMq4() {
    boolean is =
        server instanceof RabbitMqServer own && own.version().matches("([4-9]|\\d\\d)\\..*");
    if (!is && Boolean.getBoolean("brokers.rabbitmq-4")) {
      throw new IllegalStateException(
          "-Dbrokers.rabbitmq-4 found " + server.name() + ". " + INSTALL_RABBITMQ_4);
    }
    return is;
  }

  /**
   * Returns the value for the stream client's {@code EnvironmentBuilder.uri}.
   *
   * @throws IllegalStateException unless this is a private RabbitMQ
   */
  public String streamUri() {
    if (server instanceof RabbitMqServer own) {
      return "rabbitmq-stream://guest:guest@" + Loopback.HOST + ":" + own.streamPort();
    }
    throw new IllegalStateException(server.name() + " has no stream port that we know of.");
  }

  private static AmqpBroker rabbitMq(Server server) {
    return new AmqpBroker(server, true);
  }

  private static AmqpBroker qpid() {
    return new AmqpBroker(
        IsolatedServer.inProcess(
            "Apache Qpid in place of RabbitMQ", "QpidHost", List.of(Loopback.freePort())),
        false);
  }
}
