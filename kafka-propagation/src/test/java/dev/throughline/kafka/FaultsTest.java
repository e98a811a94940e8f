package dev.throughline.kafka;

import static dev.throughline.fixtures.Patience.await;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.brokers.KafkaBroker;
import dev.throughline.fixtures.Broken;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each record's value is the id that it was sent under. */
class FaultsTest extends TopicTest {
  @Test
  void recordsSentAndReadAcrossABrokerRestartKeepTheirIds() throws Exception {
    assumeTrue(
        KafkaBroker.shared().canRestart(),
        "Leave out -Dbrokers, so that the test can restart its broker");
    Producer<String, String> producer = Hook.BOTH.producer(topic, "enable.idempotence=false");
    Consumer<String, String> consumer = topic.consumer(Topic.CONSUMER, "max.poll.records=7");
    Seen callbacks = new Seen();
    List<String> expected = new ArrayList<>();
    Runnable sendOne =
        () -> {
          String id = "id" + expected.size();
          expected.add(id + "=" + id);
          try (Scope scope = Trace.open(id)) {
            Future<RecordMetadata> unused =
                producer.send(
                    new ProducerRecord<>(topic.name, id),
                    (metadata, failure) -> callbacks.at(failure == null ? id : "failed"));
          }
        };
    sendOne.run();
    loop(Topic.batch(consumer));

    CompletableFuture<Void> restart = CompletableFuture.runAsync(KafkaBroker.shared()::restart);
    while (!restart.isDone() && expected.size() < 1000) {
      sendOne.run();
      loop(consumer.poll(Topic.POLL));
    }
    restart.get();
    sendOne.run();
    pollUntil(() -> seen.all().containsAll(expected), List.of(consumer));

    assertThat(seen.all()).hasSameElementsAs(expected);
    assertThat(callbacks.take(expected.size())).hasSameElementsAs(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "consumer"})
  void recordsDeliveredAgainAfterARebalanceKeepTheirIds(String protocol) throws Exception {
    try (Topic two = new Topic(2)) {
      two.writeTo(0, "A", "B");
      two.writeTo(1, "C", "D");
      Seen rebalances = new Seen();
      Consumer<String, String> first = join(two, protocol, rebalances);
      pollUntil(() -> seen.all().size() >= 4, List.of(first));

      // Nothing was committed, so whoever takes a partition over reads it from the start.
      Consumer<String, String> second = join(two, protocol, rebalances);
      pollUntil(
          () -> second.assignment().size() == 1 && seen.all().size() >= 6, List.of(first, second));
      first.close();
      two.writeTo(0, "E");
      two.writeTo(1, "F");
      pollUntil(() -> seen.all().containsAll(List.of("E=E", "F=F")), List.of(second));

      assertThat(seen.all())
          .hasSizeGreaterThanOrEqualTo(10)
          .containsOnly("A=A", "B=B", "C=C", "D=D", "E=E", "F=F");
      assertThat(rebalances.all()).containsOnly("assigned=none", "revoked=none");
    }
  }

  @Test
  void anAbortedTransactionLendsItsIdToNoOtherRecord() throws Exception {
    Producer<String, String> producer =
        topic.producer(Topic.PRODUCER, "transactional.id=" + topic.name);
    ProducerRecord<String, String> record = new ProducerRecord<>(topic.name, "v");
    producer.initTransactions();
    producer.beginTransaction();
    Trace.runWithId("aborted", () -> Topic.send(producer, record));
    producer.abortTransaction();
    producer.beginTransaction();
    Trace.runWithId("committed", () -> Topic.send(producer, record));
    producer.commitTransaction();

    Consumer<String, String> careful =
        topic.consumer(Topic.CONSUMER, "isolation.level=read_committed");
    pollUntil(() -> careful.position(topic.partitions().get(0)) == 4, List.of(careful));
    assertThat(seen.all()).containsExactly("v=committed");
    pollUntil(() -> seen.all().size() >= 3, List.of(topic.consumer(Topic.CONSUMER)));
    assertThat(seen.all()).containsExactly("v=committed", "v=aborted", "v=committed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "consumer"})
  void aWrappedConsumersCommitCallbackHasTheCommittersId(String protocol) throws Exception {
    topic.write("A", "B");
    Consumer<String, String> consumer = Hook.WRAPPER.member(topic, "group.protocol=" + protocol);
    consumer.subscribe(List.of(topic.name));
    for (ConsumerRecord<String, String> record : Topic.batch(consumer)) {
      if (record.value().equals("A")) {
        consumer.commitAsync((offsets, failure) -> seen.at("callback"));
      } else {
        consumer.commitSync();
        seen.at("committed");
      }
    }
    assertThat(seen.all()).containsExactly("callback=A", "committed=B");
  }

  @Test
  void aGeneratorAndAListenerThatThrowCostOneWarningEachAndNoRecord() {
    String settings =
        "throughline.generator=%1$s\nthroughline.hop-listeners=%1$s"
            .formatted(Broken.class.getName());
    try (LogLines log = new LogLines()) {
      topic.write("A", "-", "-");
      Topic.send(topic.producer(Topic.PRODUCER, settings), new ProducerRecord<>(topic.name, "-"));
      pollUntil(() -> seen.all().size() >= 4, List.of(topic.consumer(Topic.CONSUMER, settings)));

      assertThat(seen.all()).startsWith("A=A").doesNotHaveDuplicates();
      assertThat(seen.all().subList(1, 4)).allMatch(note -> note.matches("-=[-0-9a-f]{36}"));
      assertThat(log.containing(Broken.class.getName() + " threw"))
          .extracting(LogLines.Line::level)
          .containsExactly("WARN", "WARN");
    }
  }

  private static Consumer<String, String> join(Topic topic, String protocol, Seen rebalances) {
    Consumer<String, String> member =
        topic.member(
            Topic.CONSUMER,
            "group.protocol=" + protocol,
            protocol.equals("classic") ? "heartbeat.interval.ms=100" : "");
    member.subscribe(
        List.of(topic.name),
        new ConsumerRebalanceListener() {
          @Override
          public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            rebalances.at("assigned");
          }

          @Override
          public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            rebalances.at("revoked");
          }
        });
    return member;
  }

  private void pollUntil(Callable<Boolean> done, List<Consumer<String, String>> consumers) {
    await()
        .pollInSameThread()
        .pollInterval(1, MILLISECONDS)
        .until(
            () -> {
              consumers.forEach(consumer -> loop(consumer.poll(Topic.POLL)));
              return done.call();
            });
  }
}
