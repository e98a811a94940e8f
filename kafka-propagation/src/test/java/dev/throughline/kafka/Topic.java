package dev.throughline.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.brokers.KafkaBroker;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A new topic on the shared broker, and clients for it that are closed with it. */
final class Topic implements AutoCloseable {
  static final String ID = "x-request-id";
  static final Duration POLL = Duration.ofMillis(100);
  static final String PRODUCER = "interceptor.classes=" + TraceProducerInterceptor.class.getName();
  static final String CONSUMER = "interceptor.classes=" + TraceConsumerInterceptor.class.getName();
  static final boolean KAFKA_4 =
      Stream.of(ConsumerRecords.class.getMethods())
          .anyMatch(m -> m.getName().equals("nextOffsets"));

  final String name = "t-" + UUID.randomUUID();
  final Admin admin = Admin.create(properties());

  private final int partitions;
  private final Deque<AutoCloseable> clients = new ArrayDeque<>();
  private final Producer<String, String> plain = producer();

  Topic() {
    this(1);
  }

  Topic(int partitions) {
    this.partitions = partitions;
    admin
        .createTopics(List.of(new NewTopic(name, partitions, (short) 1)))
        .all()
        .toCompletionStage()
        .toCompletableFuture()
        .join();
    // An idempotent producer stalls if its first batch comes before the partition has a leader.
    try (Consumer<String, String> probe =
        new KafkaConsumer<>(properties(), new StringDeserializer(), new StringDeserializer())) {
      probe.endOffsets(partitions());
    }
  }

  /** Reads the settings as lines of a properties file. */
  static Properties properties(String... lines) {
    Properties properties = new Properties();
    properties.put("bootstrap.servers", KafkaBroker.shared().bootstrapServers());
    try {
      properties.load(new StringReader(String.join("\n", lines)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return properties;
  }

  Producer<String, String> producer(String... lines) {
    return closeLater(
        new KafkaProducer<>(properties(lines), new StringSerializer(), new StringSerializer()));
  }

  /** A consumer in this topic's group that has not yet subscribed. */
  Consumer<String, String> member(String... lines) {
    Properties properties = properties(lines);
    properties.putIfAbsent("group.id", name);
    properties.putIfAbsent("auto.offset.reset", "earliest");
    properties.putIfAbsent("enable.auto.commit", "false");
    properties.putIfAbsent("fetch.max.wait.ms", "50");
    return closeLater(
        new KafkaConsumer<>(properties, new StringDeserializer(), new StringDeserializer()));
  }

  /** A consumer of every partition, from the start. */
  Consumer<String, String> consumer(String... lines) {
    Consumer<String, String> consumer = member(lines);
    consumer.assign(partitions());
    consumer.seekToBeginning(partitions());
    return consumer;
  }

  List<TopicPartition> partitions() {
    return IntStream.range(0, partitions).mapToObj(i -> new TopicPartition(name, i)).toList();
  }

  /** Writes a record for each id, whose value is that id; "-" gives a record without one. */
  void write(String... ids) {
    writeTo(0, ids);
  }

  void writeTo(int partition, String... ids) {
    for (String id : ids) {
      write(partition, id, id.equals("-") ? List.of() : List.of(header(ID, id)));
    }
  }

  void write(int partition, String value, List<Header> headers) {
    send(plain, new ProducerRecord<>(name, partition, "key", value, headers));
  }

  static void send(Producer<String, String> producer, ProducerRecord<String, String> record) {
    try {
      producer.send(record).get();
    } catch (InterruptedException | ExecutionException e) {
      throw new AssertionError(e);
    }
  }

  static Header header(String name, String value) {
    return new RecordHeader(name, value == null ? null : value.getBytes(UTF_8));
  }

  static List<String> headersOf(ConsumerRecord<?, ?> record) {
    return Stream.of(record.headers().toArray())
        .map(h -> h.key() + "=" + (h.value() == null ? null : new String(h.value(), UTF_8)))
        .toList();
  }

  /** Polls until a batch comes. */
  static ConsumerRecords<String, String> batch(Consumer<String, String> consumer) {
    for (int i = 0; i < 600; i++) {
      ConsumerRecords<String, String> records = consumer.poll(POLL);
      if (!records.isEmpty()) {
        return records;
      }
    }
    throw new AssertionError("No records came");
  }

  /** The first records of the topic, read without us. */
  List<ConsumerRecord<String, String>> read(int count) {
    Consumer<String, String> consumer = consumer("isolation.level=read_committed");
    List<ConsumerRecord<String, String>> records = new ArrayList<>();
    while (records.size() < count) {
      batch(consumer).forEach(records::add);
    }
    return records;
  }

  @CanIgnoreReturnValue
  <T extends AutoCloseable> T closeLater(T client) {
    clients.push(client);
    return client;
  }

  @Override
  public void close() {
    for (AutoCloseable client : clients) {
      try {
        client.close();
      } catch (Exception e) {
        throw new AssertionError(e);
      }
    }
    admin.close();
  }
}
