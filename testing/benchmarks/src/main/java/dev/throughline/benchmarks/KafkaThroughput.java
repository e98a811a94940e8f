package dev.throughline.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.throughline.brokers.KafkaBroker;
import dev.throughline.kafka.TraceConsumerInterceptor;
import dev.throughline.kafka.TraceProducerInterceptor;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Records through a real broker, sent and consumed at once: a new request with three fields for
 * each, against constant headers.
 */
final class KafkaThroughput implements AutoCloseable {
  private static final int RECORDS = 20_000;
  private static final String VALUE = "v".repeat(256);
  private static final String ID = UUID.randomUUID().toString();
  private static final List<Header> CONSTANT =
      List.of(
          new RecordHeader("x-request-id", ID.getBytes(UTF_8)),
          new RecordHeader("baggage", Field.baggageOf(Field.first(3)).getBytes(UTF_8)));

  private final String topic = "throughput-" + UUID.randomUUID();
  private final ExecutorService sender = Executors.newSingleThreadExecutor();
  private final boolean ours;
  private final Propagation propagation;
  private final KafkaProducer<String, String> producer;
  private final KafkaConsumer<String, String> consumer;

  private KafkaThroughput(KafkaBroker broker, boolean ours) throws Exception {
    this.ours = ours;
    propagation = (ours ? Library.THROUGHLINE : Library.BARE).withFields(3);
    Map<String, Object> settings =
        new HashMap<>(Map.of("bootstrap.servers", broker.bootstrapServers()));
    try (Admin admin = Admin.create(settings)) {
      admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1))).all().get();
    }
    settings.put("interceptor.classes", ours ? TraceConsumerInterceptor.class.getName() : "");
    consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer());
    TopicPartition partition = new TopicPartition(topic, 0);
    consumer.assign(List.of(partition));
    consumer.position(partition);
    settings.put("interceptor.classes", ours ? TraceProducerInterceptor.class.getName() : "");
    producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
  }

  static Paired.Ratio measure() throws Exception {
    try (KafkaBroker broker = KafkaBroker.start();
        KafkaThroughput bare = new KafkaThroughput(broker, false);
        KafkaThroughput ours = new KafkaThroughput(broker, true)) {
      return Paired.compare(480, bare::turn, ours::turn);
    }
  }

  private void turn() throws Exception {
    Future<?> sending = sender.submit(this::send);
    long deadline = System.nanoTime() + SECONDS.toNanos(60);
    for (int received = 0; received < RECORDS; ) {
      for (var unused : consumer.poll(Duration.ofMillis(100))) {
        if (ours && propagation.read() == null) {
          throw new IllegalStateException("The loop saw no id");
        }
        received++;
      }
      if (System.nanoTime() - deadline > 0) {
        throw new TimeoutException("Only " + received + " records arrived");
      }
    }
    sending.get();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A lost record fails the count in turn().
  private int send() throws Exception {
    for (int i = 0; i < RECORDS; i++) {
      try (AutoCloseable request = propagation.beginRequest()) {
        producer.send(new ProducerRecord<>(topic, 0, "key", VALUE, ours ? null : CONSTANT));
      }
    }
    producer.flush();
    return RECORDS;
  }

  @Override
  public void close() {
    sender.shutdownNow();
    producer.close();
    consumer.close();
  }
}
