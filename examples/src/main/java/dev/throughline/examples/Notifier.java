package dev.throughline.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.Delivery;
import dev.throughline.rabbitmq.RabbitTrace;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads paid orders from RabbitMQ and tells the customer. */
public final class Notifier {
  private static final Logger log = LoggerFactory.getLogger(Notifier.class);

  private Notifier() {}

  /** Reads {@code AMQP_URI} and {@code QUEUE} from the environment. */
  public static void main(String[] args) throws Exception {
    var factory = new ConnectionFactory();
    factory.setUri(System.getenv("AMQP_URI"));
    RabbitTrace.install(factory);

    String queue = System.getenv("QUEUE");
    Channel channel = factory.newConnection().createChannel();
    channel.queueDeclare(queue, true, false, true, null);
    channel.basicConsume(queue, true, (tag, delivery) -> tellCustomer(delivery), tag -> {});
    log.info("ready");
  }

  private static void tellCustomer(Delivery delivery) {
    log.info("got {} from RabbitMQ, telling the customer", new String(delivery.getBody(), UTF_8));
  }
}
