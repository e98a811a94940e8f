package dev.throughline.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProducerTest extends TopicTest {
  @ParameterizedTest
  @ValueSource(strings = {"interceptor", "wrapper", "both"})
  void resentRecordCarriesTheSecondSendersId(String how) {
    Producer<String, String> made =
        how.equals("wrapper") ? topic.producer() : topic.producer(Topic.PRODUCER);
    Producer<String, String> producer = how.equals("interceptor") ? made : KafkaTrace.wrap(made);
    ProducerRecord<String, String> record =
        new ProducerRecord<>(
            topic.name, 0, 1_800_000_000_000L / 2, "k", "v", List.of(Topic.header("other", null)));
    Trace.runWithId("A", () -> Topic.send(producer, record));
    Trace.runWithId("B", () -> Topic.send(producer, record));

    assertThat(record.headers()).hasSize(1);
    assertThat(topic.read(2))
        .extracting(r -> r.timestamp() + r.key() + r.value() + Topic.headersOf(r))
        .containsExactly(
            "900000000000kv[other=null, x-request-id=A]",
            "900000000000kv[other=null, x-request-id=B]");
  }

  @Test
  void oneRequestsRecordsFollowItsRenamingAndEachProducersHeader() {
    Producer<String, String> usual = topic.producer(Topic.PRODUCER);
    Producer<String, String> other = topic.producer(Topic.PRODUCER, "throughline.header=x-other");
    ProducerRecord<String, String> record = new ProducerRecord<>(topic.name, 0, "k", "v");
    try (Scope scope = Trace.open("A")) {
      Stream.of(usual, usual, other, usual).forEach(producer -> Topic.send(producer, record));
      Trace.setId("B");
      Topic.send(usual, record);
    }
    assertThat(topic.read(5))
        .flatExtracting(Topic::headersOf)
        .containsExactly(
            "x-request-id=A", "x-request-id=A", "x-other=A", "x-request-id=A", "x-request-id=B");
  }

  @Test
  void aRepublishedRecordKeepsOneHeaderAndGetsNoOtherRequestsFields() {
    Producer<String, String> producer = topic.producer(Topic.PRODUCER, "throughline.fields=tenant");
    topic.write("A");
    for (int round = 1; round <= 3; round++) {
      Headers copied = topic.read(round).get(round - 1).headers();
      try (Scope scope = round == 1 ? TraceContext.empty().open() : Trace.open("B");
          Scope field = Trace.openField("tenant", "b's")) {
        Topic.send(producer, new ProducerRecord<>(topic.name, 0, "k", "v", copied));
      }
    }
    assertThat(topic.read(4)).extracting(Topic::headersOf).containsOnly(List.of("x-request-id=A"));
  }

  @Test
  void withNoCurrentIdOneIsMadeThatAllConsumersAgreeOn() {
    Topic.send(topic.producer(Topic.PRODUCER), new ProducerRecord<>(topic.name, "v"));
    loop(Topic.batch(topic.consumer(Topic.CONSUMER)));
    loop(Topic.batch(topic.consumer(Topic.CONSUMER)));
    assertThat(seen.all()).hasSize(2).containsOnly(seen.all().get(0));
    assertThat(seen.all().get(0)).matches("v=[-0-9a-f]{36}");
  }

  @Test
  void aWrappedProducersCallbacksSeeTheSendersId() throws Exception {
    Producer<String, String> producer = KafkaTrace.wrap(topic.producer("max.request.size=1000"));
    try (Scope a = Trace.open("A")) {
      producer
          .send(new ProducerRecord<>(topic.name, "v"), (metadata, failure) -> seen.at("sent"))
          .get();
      Future<?> tooLarge =
          producer.send(
              new ProducerRecord<>(topic.name, "v".repeat(2000)),
              (metadata, failure) -> seen.at("failed"));
      assertThatThrownBy(tooLarge::get).hasCauseInstanceOf(RecordTooLargeException.class);
    }
    producer
        .send(new ProducerRecord<>(topic.name, "v"), (metadata, failure) -> seen.at("outside"))
        .get();
    producer.send(new ProducerRecord<>(topic.name, "v"), null).get();
    assertThat(seen.take(3)).containsExactly("sent=A", "failed=A", "outside=none");
  }

  @Test
  void aWrapperWithoutSettingsGivesWayToTheInterceptors() {
    Producer<String, String> producer =
        KafkaTrace.wrap(topic.producer(Topic.PRODUCER, "throughline.header=x-trace"));
    Trace.runWithId("A", () -> Topic.send(producer, new ProducerRecord<>(topic.name, "v")));
    assertThat(Topic.headersOf(topic.read(1).get(0))).containsExactly("x-trace=A");
  }

  @Test
  @SuppressWarnings("unchecked")
  void fieldsThatAWrapperGuessedAreTakenBackWithItsId() {
    TraceConfig guessed =
        TraceConfig.defaults().with(Map.of("throughline.fields", "tenant,user=x-user"));
    Producer<String, String> made = topic.producer(Topic.PRODUCER, "throughline.header=x-trace");
    Producer<String, String> producer =
        (Producer<String, String>)
            new WrappedProducer(made, Propagators.with(guessed), true).implementing(Producer.class);
    List<Header> baggage = List.of(Topic.header("Baggage", "a=1"), Topic.header("baggage", "b=2"));
    List<Header> ownId = List.of(Topic.header("X-Request-Id", "A"));
    try (Scope scope = Trace.open("A")) {
      Trace.put("tenant", "acme");
      Trace.put("user", "u1");
      Topic.send(producer, new ProducerRecord<>(topic.name, 0, "k", "v", baggage));
      Topic.send(producer, new ProducerRecord<>(topic.name, 0, "k", "v", ownId));
    }
    assertThat(topic.read(2))
        .extracting(Topic::headersOf)
        .containsExactly(
            List.of("Baggage=a=1", "baggage=b=2", "x-trace=A"),
            List.of("X-Request-Id=A", "x-trace=A"));
  }

  @Test
  void aTransactionCommitsTheBatchsNextOffsets() throws Exception {
    assumeTrue(Topic.KAFKA_4, "nextOffsets() needs Kafka 4");
    topic.write("A", "B");
    try (Topic out = new Topic()) {
      var consumer = topic.consumer(Topic.CONSUMER);
      Producer<String, String> producer =
          out.producer(Topic.PRODUCER, "transactional.id=" + out.name);
      producer.initTransactions();
      ConsumerRecords<String, String> records = Topic.batch(consumer);
      producer.beginTransaction();
      for (ConsumerRecord<String, String> record : records) {
        Topic.send(producer, new ProducerRecord<>(out.name, record.value()));
      }
      producer.sendOffsetsToTransaction(records.nextOffsets(), consumer.groupMetadata());
      producer.commitTransaction();

      assertThat(records.nextOffsets()).isEqualTo(Topic.batch(topic.consumer()).nextOffsets());
      assertThat(consumer.committed(records.partitions()).values())
          .extracting(OffsetAndMetadata::offset)
          .containsExactly(2L);
      assertThat(out.read(2))
          .flatExtracting(Topic::headersOf)
          .containsExactly("x-request-id=A", "x-request-id=B");
    }
  }
}
