package dev.throughline.kafka;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.Seen;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaShareConsumer;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HandOffTest extends TopicTest {
  private static String idOnAnotherThread(ConsumerRecord<String, String> record) {
    return CompletableFuture.supplyAsync(
            () -> {
              try (Scope scope = KafkaTrace.open(record)) {
                return Seen.id();
              }
            })
        .join();
  }

  @Test
  void aRecordKeepsItsMadeUpIdOnAnotherThreadAndItsHeadersUntouched() {
    topic.write("-", "-");
    for (ConsumerRecord<String, String> record : Topic.batch(topic.consumer(Topic.CONSUMER))) {
      assertThat(idOnAnotherThread(record)).hasSize(36).isEqualTo(Seen.id());
      assertThat(record.headers()).isEmpty();
      seen.note(Seen.id());
    }
    assertThat(seen.all()).hasSize(2).doesNotHaveDuplicates();
  }

  @Test
  void openFollowsTheSettingsOfTheConsumerThatReadTheRecord() {
    topic.write(0, "v", List.of(Topic.header("x-trace", "A"), Topic.header(Topic.ID, "other")));
    assertThat(openFirst("throughline.header=x-trace")).isEqualTo("A");
    assertThat(openFirst("throughline.trust-inbound=false")).hasSize(36);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "throughline.fields=tenant", "throughline.trust-inbound=false"})
  void aRecordsHopStartsWhenItIsTakenInHand(String setting) {
    topic.write("A", "B");
    for (Iterator<?> records = Topic.batch(topic.consumer(Topic.CONSUMER, setting)).iterator();
        records.hasNext(); ) {
      long polled = System.currentTimeMillis();
      await().until(() -> System.currentTimeMillis() > polled);
      records.next();
      assertThat(Trace.current().startedAt()).isAfter(Instant.ofEpochMilli(polled));
    }
  }

  @Test
  void anIteratorThatChangesThreadsLeavesNoneOfThemWithAnId() throws Exception {
    topic.write("A", "B");
    Iterator<?> records = Topic.batch(topic.consumer(Topic.CONSUMER)).iterator();
    records.next();
    // On Java 25 this pool also erases its thread-locals between tasks.
    CompletableFuture.supplyAsync(() -> records.next(), ForkJoinPool.commonPool()).get();
    assertThat(Seen.id()).isEqualTo(Seen.NONE);
    assertThat(CompletableFuture.supplyAsync(records::hasNext, ForkJoinPool.commonPool()).get())
        .isFalse();
    assertThat(CompletableFuture.supplyAsync(Seen::id, ForkJoinPool.commonPool()).get())
        .isEqualTo(Seen.NONE);
  }

  private String openFirst(String setting) {
    ConsumerRecords<String, String> records = Topic.batch(topic.consumer(Topic.CONSUMER, setting));
    return idOnAnotherThread(records.records(topic.partitions().get(0)).get(0));
  }

  @Test
  void explicitScopesNeedNoInterceptor() {
    topic.write("A", "-");
    List<ConsumerRecord<String, String>> records = topic.read(2);
    KafkaTrace.forEach(records, record -> seen.note(Seen.id()));
    assertThat(seen.all()).containsExactly("A", idOnAnotherThread(records.get(1)));

    TraceConfig edge = TraceConfig.builder().trustInbound(false).build();
    KafkaTrace.forEach(records.subList(0, 1), edge, record -> assertThat(Seen.id()).hasSize(36));
  }

  @Test
  void aShareConsumersRecordsHaveTheirIds() throws Exception {
    assumeTrue(Topic.KAFKA_4, "Share groups need Kafka 4");
    topic.write("A", "B");
    AlterConfigOp fromStart =
        new AlterConfigOp(
            new ConfigEntry("share.auto.offset.reset", "earliest"), AlterConfigOp.OpType.SET);
    topic
        .admin
        .incrementalAlterConfigs(
            Map.of(new ConfigResource(ConfigResource.Type.GROUP, topic.name), List.of(fromStart)))
        .all()
        .get();
    try (var consumer =
        new KafkaShareConsumer<>(
            Topic.properties("group.id=" + topic.name),
            new StringDeserializer(),
            new StringDeserializer())) {
      consumer.subscribe(List.of(topic.name));
      for (int i = 0; i < 600 && seen.all().size() < 2; i++) {
        KafkaTrace.forEach(consumer.poll(Topic.POLL), record -> seen.at(record.value()));
      }
    }
    assertThat(seen.all()).containsExactly("A=A", "B=B");
  }
}
