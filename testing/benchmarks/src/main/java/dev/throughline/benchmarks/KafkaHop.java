package dev.throughline.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.infra.Blackhole;

/** Sends each record of a batch in a new request, then consumes the batch outside them all. */
final class KafkaHop {
  private final Propagation propagation;
  private final Producer<String, String> producer;
  private final Consumer<String, String> consumer;
  private final List<Header> foreign;

  KafkaHop(Propagation propagation, int foreignHeaders) throws Exception {
    this.propagation = propagation;
    MemoryTopic topic = new MemoryTopic();
    producer = propagation.producer(topic);
    consumer = propagation.consumer(topic);
    foreign =
        IntStream.range(0, foreignHeaders)
            .<Header>mapToObj(i -> new RecordHeader("x-foreign-" + i, new byte[16]))
            .toList();
    List<@Nullable String> seen = new ArrayList<>();
    propagation.check(
        this::send,
        () -> {
          propagation.consume(consumer.poll(Duration.ZERO), () -> seen.add(propagation.read()));
          return seen.get(0);
        });
  }

  void run(int records, Blackhole hole) throws Exception {
    for (int i = 0; i < records; i++) {
      try (AutoCloseable request = propagation.beginRequest()) {
        send();
      }
    }
    propagation.consume(consumer.poll(Duration.ZERO), () -> hole.consume(propagation.read()));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A MemoryTopic cannot fail.
  private void send() {
    producer.send(
        new ProducerRecord<>(
            MemoryTopic.NAME, null, "key", "value", foreign.isEmpty() ? null : foreign));
  }
}
