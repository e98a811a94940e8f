package dev.throughline.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.ConnectionFactory;
import dev.throughline.Trace;
import dev.throughline.errors.CodedException;
import dev.throughline.errors.ErrorCode;
import dev.throughline.rabbitmq.RabbitTrace;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads orders from Kafka, charges for them on a pool, and publishes the paid ones to RabbitMQ. To
 * stay short it lets Kafka commit offsets without waiting for the pool.
 */
public final class Billing {
  private static final Logger log = LoggerFactory.getLogger(Billing.class);
  // Server error, service 02, external service, number 01.
  private static final ErrorCode CARD_DECLINED = ErrorCode.parse("5 02 08 01");
  private static final int CARD_LIMIT_CENTS = 100_000;

  private final Channel channel;
  private final String queue;

  private Billing(Channel channel, String queue) throws IOException {
    this.channel = channel;
    this.queue = queue;
    channel.queueDeclare(queue, true, false, true, null);
  }

  /**
   * Reads {@code KAFKA_BOOTSTRAP_SERVERS}, {@code TOPIC}, {@code AMQP_URI} and {@code QUEUE} from
   * the environment.
   */
  public static void main(String[] args) throws Exception {
    var factory = new ConnectionFactory();
    factory.setUri(System.getenv("AMQP_URI"));
    RabbitTrace.install(factory);
    var billing = new Billing(factory.newConnection().createChannel(), System.getenv("QUEUE"));

    var settings = new Properties();
    try (var file = Billing.class.getResourceAsStream("/billing-consumer.properties")) {
      settings.load(file);
    }
    settings.setProperty("bootstrap.servers", System.getenv("KAFKA_BOOTSTRAP_SERVERS"));

    ExecutorService pool = Trace.wrap(Executors.newFixedThreadPool(2));
    try (var consumer = new KafkaConsumer<String, Integer>(settings)) {
      consumer.subscribe(List.of(System.getenv("TOPIC")));
      log.info("ready");
      while (true) {
        for (var record : consumer.poll(Duration.ofSeconds(1))) {
          log.info("got {} from Kafka, handing it to the pool", record.key());
          pool.execute(() -> billing.charge(record.key(), record.value()));
        }
      }
    }
  }

  private void charge(String item, int cents) {
    if (cents > CARD_LIMIT_CENTS) {
      new CodedException(CARD_DECLINED, "card declined for " + item)
          .with("cents", cents)
          .logOnce(log);
      return;
    }
    log.info("charged {} cents for {}, publishing to RabbitMQ", cents, item);
    try {
      synchronized (channel) {
        channel.basicPublish("", queue, null, item.getBytes(UTF_8));
      }
    } catch (IOException e) {
      log.error("could not publish {}", item, e);
    }
  }
}
