package dev.throughline.brokers;

/** What every running broker can do. Thread-safe. */
public abstract sealed class LocalBroker implements AutoCloseable permits AmqpBroker, KafkaBroker {
  private final Lifecycle lifecycle;
  private final String address;

  LocalBroker(Server server) {
    lifecycle = new Lifecycle(server);
    address = lifecycle.start();
  }

  final String address() {
    return address;
  }

  /** Tells whether {@link #restart} works. It does not for containers and external brokers. */
  public final boolean canRestart() {
    return lifecycle.canRestart();
  }

  /**
   * Stops the broker and starts it again on the same port. Kafka keeps its data, and RabbitMQ its
   * durable queues; Qpid comes back empty.
   *
   * @throws UnsupportedOperationException unless {@link #canRestart}
   */
  public final void restart() {
    lifecycle.restart();
  }

  /** Stops the broker and deletes its data, unless it is external. Closing twice is harmless. */
  @Override
  public final void close() {
    lifecycle.close();
  }
}
