package dev.throughline.kafka;

import static dev.throughline.fixtures.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.Seen;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** What goes to workers: one partition's list, or a record's headers. */
class BatchPartsTest {
  private static final TopicPartition FIRST = new TopicPartition("t", 0);
  private final TraceConsumerInterceptor<String, String> interceptor =
      new TraceConsumerInterceptor<>();

  private static ConsumerRecord<String, String> record(int partition, String id) {
    var record = new ConsumerRecord<>("t", partition, 0, "k", id);
    record.headers().add("x-request-id", id.getBytes(UTF_8));
    return record;
  }

  @SuppressWarnings({"deprecation", "removal"}) // Kafka 3 has no other constructor.
  private List<ConsumerRecord<String, String>> firstOf(
      String id, ConsumerRecord<String, String> second) {
    var lists = Map.of(FIRST, List.of(record(0, id)), new TopicPartition("t", 1), List.of(second));
    return interceptor.onConsume(new ConsumerRecords<>(lists)).records(FIRST);
  }

  @Test
  void onePartitionsListKeepsNoOtherAlive() {
    var other = new ArrayList<>(List.of(record(1, "B")));
    var weak = new WeakReference<>(other.get(0));
    var backlog = firstOf("A", other.remove(0));

    await()
        .until(
            () -> {
              System.gc();
              return weak.refersTo(null);
            });
    backlog.forEach(record -> assertThat(Seen.id()).isEqualTo("A"));
  }

  @Test
  void aPollLooksAtFewOfManyBusyWorkersAndStillFindsOneThatBrokeOff() throws Exception {
    int workers = 40;
    var lists = new ArrayList<List<ConsumerRecord<String, String>>>();
    for (int i = 0; i <= workers; i++) {
      lists.add(firstOf("req-" + i, record(1, "other")));
    }
    var broke = Executors.newSingleThreadExecutor();
    var inRecord = new CountDownLatch(workers);
    var release = new CompletableFuture<Void>();
    var looks = new AtomicInteger();
    Seen seen = new Seen();
    for (var list : lists.subList(0, workers)) {
      Runnable work =
          () -> {
            for (ConsumerRecord<String, String> record : list) {
              inRecord.countDown();
              release.join();
              seen.note(record.value().equals(Seen.id()));
            }
          };
      new Thread(work) {
        @Override
        public StackTraceElement[] getStackTrace() {
          looks.incrementAndGet();
          return super.getStackTrace();
        }
      }.start();
    }
    inRecord.await();
    broke.submit(() -> TopicTest.breakOutOf(lists.get(workers))).get();

    interceptor.onConsume(ConsumerRecords.empty());
    assertThat(looks).hasValue(16);
    await()
        .until(
            () -> {
              interceptor.onConsume(ConsumerRecords.empty());
              return broke.submit(Trace::currentId).get() == null;
            });

    release.complete(null);
    broke.shutdown();
    assertThat(seen.take(workers)).containsOnly("true");
  }

  @Test
  void headersThatAFrameworkTookOffTheirRecordGiveItsContext() {
    TraceConfig config = TraceConfig.builder().fields("tenant").build();
    for (Object id : List.of("42", "42".getBytes(UTF_8))) {
      try (Scope scope =
          KafkaTrace.open("t", Map.of("X-Request-ID", id, "baggage", "tenant=acme"), config)) {
        assertThat(Seen.id() + Trace.get("tenant")).isEqualTo("42acme");
      }
    }
    try (Scope scope = KafkaTrace.open("t", Map.of("x-request-id", 12))) {
      assertThat(Seen.id()).hasSize(36);
    }
  }
}
