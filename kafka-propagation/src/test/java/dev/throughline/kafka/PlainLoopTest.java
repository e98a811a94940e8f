package dev.throughline.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.fixtures.Seen;
import java.util.Iterator;
import java.util.List;
import java.util.stream.StreamSupport;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

class PlainLoopTest extends TopicTest {
  @ParameterizedTest
  @ValueSource(strings = {"classic", "consumer"})
  void eachRecordHasItsIdInsideTheLoopAndNoneAfter(String protocol) throws Exception {
    topic.write("A", "B", "-");
    Consumer<String, String> consumer = topic.member(Topic.CONSUMER, "group.protocol=" + protocol);
    consumer.subscribe(List.of(topic.name));
    ConsumerRecords<String, String> records = Topic.batch(consumer);
    assertThat(Seen.id()).isEqualTo(Seen.NONE);

    loop(records);
    List<String> first = seen.take(3);
    assertThat(first).startsWith("A=A", "B=B");
    assertThat(first.get(2)).matches("-=[-0-9a-f]{36}");
  }

  @Test
  void everyKindOfLoopAgreesOnEachRecordsIdAndState() throws Exception {
    try (Topic two = new Topic(2)) {
      two.writeTo(0, "A", "-");
      two.writeTo(1, "B", "-");
      Consumer<String, String> consumer = two.consumer(Topic.CONSUMER);
      ConsumerRecords<String, String> records = Topic.batch(consumer);
      assertThat(records.count()).isEqualTo(4);
      java.util.function.Consumer<ConsumerRecord<String, String>> note =
          record -> seen.at(record.partition() + "/" + record.offset() + " " + Trace.get("mark"));

      for (ConsumerRecord<String, String> record : records) {
        Trace.put("mark", record.value());
        note.accept(record);
      }
      List<String> expected = seen.take(4);
      assertThat(expected).contains("0/0 A=A", "1/0 B=B");
      records.forEach(note);
      records.records(two.name).forEach(note);
      for (ConsumerRecord<String, String> record : records.records(two.name)) {
        note.accept(record);
      }
      KafkaTrace.forEach(records, note);
      for (TopicPartition partition : records.partitions()) {
        records.records(partition).subList(0, 1).forEach(note);
        for (ConsumerRecord<String, String> record : records.records(partition).subList(1, 2)) {
          note.accept(record);
        }
      }
      for (int pass = 0; pass < 5; pass++) {
        assertThat(seen.take(4)).containsExactlyInAnyOrderElementsOf(expected);
      }
    }
  }

  @Test
  void streamsAndListMethodsSetNothing() {
    topic.write("A", "B");
    ConsumerRecords<String, String> records = Topic.batch(topic.consumer(Topic.CONSUMER));
    List<ConsumerRecord<String, String>> list = records.records(topic.partitions().get(0));

    assertThat(StreamSupport.stream(records.spliterator(), false).map(r -> Seen.id()).findFirst())
        .contains(Seen.NONE);
    assertThat(
            StreamSupport.stream(records.records(topic.name).spliterator(), false)
                .map(r -> Seen.id())
                .findFirst())
        .contains(Seen.NONE);
    assertThat(list.stream().map(r -> Seen.id()).findFirst()).contains(Seen.NONE);
    assertThat(list.contains(list.get(0))).isTrue();
    assertThat(list.indexOf(list.listIterator().next())).isZero();
    assertThatThrownBy(() -> list.remove(list.get(0)))
        .isInstanceOf(UnsupportedOperationException.class);
    assertThat(Seen.id()).isEqualTo(Seen.NONE);
  }

  @Test
  void aRecordInheritsNothingAndTheEnclosingScopeComesBack() {
    topic.write("A");
    try (Scope b = Trace.open("B")) {
      Trace.put("user", "u1");
      for (ConsumerRecord<String, String> record : Topic.batch(topic.consumer(Topic.CONSUMER))) {
        seen.at(record.value() + " " + Trace.get("user") + " " + MDC.get("user"));
      }
      seen.at("after " + MDC.get("user"));
    }
    assertThat(seen.all()).containsExactly("A null null=A", "after u1=B");
  }

  @Test
  void aCommitOrAPeekInsideTheLoopKeepsTheId() {
    topic.write("A", "B");
    Consumer<String, String> consumer = topic.consumer(Topic.CONSUMER);
    Iterator<ConsumerRecord<String, String>> records = Topic.batch(consumer).iterator();
    String value = records.next().value();
    consumer.commitSync();
    seen.at(value + " " + records.hasNext());
    records.forEachRemaining(record -> seen.at(record.value()));
    assertThat(seen.all()).containsExactly("A true=A", "B=B");
  }

  @Test
  void nestedLoopsAndTwoConsumersOnOneThreadDoNotMix() {
    topic.write("A", "B");
    Consumer<String, String> other = topic.consumer(Topic.CONSUMER, "max.poll.records=1");
    ConsumerRecords<String, String> records = Topic.batch(topic.consumer(Topic.CONSUMER));
    for (ConsumerRecord<String, String> record : records) {
      loop(records);
      loop(Topic.batch(other));
      seen.at("outer " + record.value());
    }
    assertThat(seen.all())
        .containsExactly("A=A", "B=B", "A=A", "outer A=A", "A=A", "B=B", "B=B", "outer B=B");
  }

  @Test
  void ofRepeatedHeadersTheLastCountsAndNullValuesAreDelivered() {
    topic.write(
        0, "last", List.of(Topic.header(Topic.ID, "first"), Topic.header("X-Request-ID", "last")));
    topic.write(0, "A", List.of(Topic.header("other", null), Topic.header(Topic.ID, "A")));
    topic.write(0, "null", List.of(Topic.header(Topic.ID, null)));
    topic.write(0, "bad", List.of(Topic.header(Topic.ID, "a\r\nINFO forged")));
    loop(Topic.batch(topic.consumer(Topic.CONSUMER)));
    assertThat(seen.all()).hasSize(4).startsWith("last=last", "A=A");
    assertThat(seen.all().subList(2, 4)).allMatch(note -> note.matches("(null|bad)=[-0-9a-f]{36}"));
  }

  @Test
  void settingsComeFromTheClientsProperties() {
    String settings = "throughline.header = X-Trace\nthroughline.fields = tenant, user=x-user";
    try (Scope a = Trace.open("A")) {
      Trace.put("tenant", "acme");
      Trace.put("user", "u1");
      Topic.send(topic.producer(Topic.PRODUCER, settings), new ProducerRecord<>(topic.name, "v"));
    }
    for (ConsumerRecord<String, String> record :
        Topic.batch(topic.consumer(Topic.CONSUMER, settings))) {
      seen.at(Topic.headersOf(record) + " " + Trace.current().fields());
    }
    assertThat(seen.all())
        .containsExactly("[x-trace=A, x-user=u1, baggage=tenant=acme] {tenant=acme, user=u1}=A");
  }

  @Test
  void aBadSettingFailsTheClientsConstructorAndNamesTheKey() {
    assertThatThrownBy(() -> topic.consumer(Topic.CONSUMER, "throughline.trust-inbound=perhaps"))
        .hasStackTraceContaining("throughline.trust-inbound cannot be");
    assertThatThrownBy(() -> topic.producer(Topic.PRODUCER, "throughline.generator=uuid5"))
        .hasStackTraceContaining("throughline.generator cannot be");
  }
}
