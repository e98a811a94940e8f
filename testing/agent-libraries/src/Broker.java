import dev.throughline.brokers.KafkaBroker;

/** Runs a private Kafka broker until its input is closed. */
final class Broker {
  public static void main(String[] arguments) throws Exception {
    try (KafkaBroker broker = KafkaBroker.start()) {
      System.out.println("at " + broker.bootstrapServers());
      System.in.read();
    }
    System.exit(0);
  }
}
