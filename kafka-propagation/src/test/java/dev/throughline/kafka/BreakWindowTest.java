package dev.throughline.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.Scope;
import dev.throughline.ScopeLeaks;
import dev.throughline.Trace;
import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.Seen;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

/** What happens when a plain loop ends where its iterator cannot see. */
class BreakWindowTest extends TopicTest {
  private Consumer<String, String> oneAtATime() {
    return topic.consumer(Topic.CONSUMER, "max.poll.records=1");
  }

  @Test
  void theIdStaysForACatchBlockAndEndsAtTheNextBatch() {
    topic.write("A", "B");
    Consumer<String, String> consumer = oneAtATime();
    try {
      for (ConsumerRecord<String, String> record : Topic.batch(consumer)) {
        Integer.parseInt(record.value());
      }
    } catch (NumberFormatException e) {
      seen.at("catch");
    }
    ConsumerRecords<String, String> next = Topic.batch(consumer);
    seen.at("polled");
    loop(next);
    assertThat(seen.all()).containsExactly("catch=A", "polled=none", "B=B");
  }

  @Test
  void anEmptyPollDoesNotEndItButClosingDoes() {
    topic.write("A");
    Consumer<String, String> consumer = oneAtATime();
    breakOutOf(Topic.batch(consumer));
    assertThat(consumer.poll(Topic.POLL).isEmpty()).isTrue();
    assertThat(Seen.id()).isEqualTo("A");
    consumer.close();
    assertThat(Seen.id()).isEqualTo(Seen.NONE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWrappedConsumerEndsItAtAnEmptyPoll(boolean withInterceptor) {
    topic.write("A");
    Consumer<String, String> consumer =
        KafkaTrace.wrap(withInterceptor ? oneAtATime() : topic.consumer());
    breakOutOf(Topic.batch(consumer));
    assertThat(Seen.id()).isEqualTo("A");
    assertThat(consumer.poll(Topic.POLL).isEmpty()).isTrue();
    assertThat(Seen.id()).isEqualTo(Seen.NONE);
    assertThat(KafkaTrace.wrap(consumer)).isEqualTo(consumer);
  }

  @ParameterizedTest
  @EnumSource(names = {"WRAPPER", "BOTH"})
  void aPollThatKeepsTheConsumerAliveEndsNothingUntilTheLoopBreaksOff(Hook hook) {
    topic.write("A", "B");
    Consumer<String, String> consumer = hook.member(topic);
    consumer.assign(topic.partitions());

    for (ConsumerRecord<String, String> record : Topic.batch(consumer)) {
      consumer.pause(topic.partitions());
      consumer.poll(Duration.ZERO);
      seen.at(record.value());
      if (record.value().equals("B")) {
        consumer.seek(topic.partitions().get(0), record.offset());
        break;
      }
    }
    consumer.poll(Duration.ZERO);
    seen.at("rewound");

    assertThat(seen.all()).containsExactly("A=A", "B=B", "rewound=none");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void thePollOfTheNextRoundEndsItPausedOrNot(boolean paused) {
    topic.write("A", "B");
    Consumer<String, String> consumer = KafkaTrace.wrap(topic.consumer());

    while (seen.all().size() < 2) {
      ConsumerRecords<String, String> records = consumer.poll(Topic.POLL);
      if (seen.all().size() == 1) {
        seen.at("polled");
      }
      for (ConsumerRecord<String, String> record : records) {
        if (seen.all().isEmpty()) {
          seen.at(record.value());
          consumer.pause(paused ? topic.partitions() : List.of());
          break;
        }
      }
    }

    assertThat(seen.all()).containsExactly("A=A", "polled=none");
  }

  @Test
  void anEnclosingScopeEndsIt() {
    topic.write("A");
    Trace.runWithId("B", () -> breakOutOf(Topic.batch(oneAtATime())));
    assertThat(Seen.id()).isEqualTo(Seen.NONE);
  }

  @Test
  void aScopeOpenedAfterTheBreakIsUndisturbedByTheNextBatch() {
    topic.write("A", "C");
    Consumer<String, String> consumer = oneAtATime();
    breakOutOf(Topic.batch(consumer));
    try (Scope b = Trace.open("B")) {
      Trace.put("user", "u1");
      ConsumerRecords<String, String> next = Topic.batch(consumer);
      seen.at("polled " + MDC.get("user"));
      loop(next);
      seen.at("after");
    }
    assertThat(seen.all()).containsExactly("polled u1=B", "C=C", "after=B");
    assertThat(MDC.get("user")).isNull();
  }

  @Test
  void aBlockThatInheritedTheLeftoverIdEndsWithIt() {
    topic.write("A", "B");
    Consumer<String, String> consumer = oneAtATime();
    breakOutOf(Topic.batch(consumer));
    try (Scope step = Trace.step("poll")) {
      assertThat(Topic.batch(consumer).count()).isOne();
      assertThat(Seen.id()).isEqualTo(Seen.NONE);
    }
  }

  @Test
  void twoConsumersThatKeepBreakingLeaveOneScopeEach() {
    topic.write("A", "B", "C", "D");
    List<Consumer<String, String>> consumers = List.of(oneAtATime(), oneAtATime());
    int before = ScopeLeaks.unclosed().size();
    for (int i = 0; i < 8; i++) {
      breakOutOf(Topic.batch(consumers.get(i % 2)));
      seen.note(Seen.id());
    }
    assertThat(seen.all()).containsExactly("A", "A", "B", "B", "C", "C", "D", "D");
    assertThat(ScopeLeaks.unclosed()).hasSize(before + 2);
    consumers.forEach(Consumer::close);
  }

  @Test
  void aWorkerIsRidOfItsLeftoverWhenItLoopsOverALaterBatch() throws Exception {
    topic.write("A", "B");
    Consumer<String, String> consumer = oneAtATime();
    ExecutorService worker = Executors.newSingleThreadExecutor();
    ConsumerRecords<String, String> first = Topic.batch(consumer);
    ConsumerRecords<String, String> second = Topic.batch(consumer);
    worker.execute(() -> breakOutOf(first));
    worker.execute(() -> loop(second));
    assertThat(worker.submit(Seen::id).get()).isEqualTo(Seen.NONE);
    assertThat(seen.all()).containsExactly("B=B");
    worker.shutdown();
  }

  @Test
  void forEachAndOpenLeaveNoWindow() {
    topic.write("A", "B");
    ConsumerRecords<String, String> records = Topic.batch(topic.consumer(Topic.CONSUMER));
    assertThatThrownBy(
            () -> KafkaTrace.forEach(records, record -> Integer.parseInt(record.value())))
        .isInstanceOf(NumberFormatException.class);
    seen.at("KafkaTrace.forEach");
    assertThatThrownBy(() -> records.forEach(record -> Integer.parseInt(record.value())))
        .isInstanceOf(NumberFormatException.class);
    seen.at("forEach");
    for (ConsumerRecord<String, String> record : records) {
      try (Scope scope = KafkaTrace.open(record)) {
        seen.at("open");
        if (record.value().equals("A")) {
          break;
        }
      }
    }
    seen.at("break");
    assertThat(seen.all())
        .containsExactly("KafkaTrace.forEach=none", "forEach=none", "open=A", "break=none");
  }

  @Test
  void listenersHearEachRecordOnceWithWhatIsKnownOfItsEnd() {
    topic.write("A", "B", "C");
    Hops hops = new Hops();
    Consumer<String, String> consumer = KafkaTrace.wrap(topic.consumer(), hops.config());
    ConsumerRecords<String, String> records = Topic.batch(consumer);
    assertThatThrownBy(() -> records.forEach(record -> Integer.parseInt(record.value())))
        .isInstanceOf(NumberFormatException.class);
    for (ConsumerRecord<String, String> record : records) {
      if (record.value().equals("C")) {
        break;
      }
    }
    consumer.close();
    assertThat(hops.outcomes()).containsExactly("A FAILED", "B OK", "C UNKNOWN");
    assertThat(hops.started()).hasSize(3).allMatch(event -> event.operation().equals(topic.name));
    assertThat(hops.started().get(2).details()).containsEntry("offset", 2L);
  }

  @ParameterizedTest
  @EnumSource(names = {"INTERCEPTOR", "WRAPPER", "BOTH"})
  void itEndsWhenAnotherThreadPollsOrCloses(Hook hook) throws Exception {
    topic.write("A", "B", "C");
    Consumer<String, String> consumer = hook.member(topic, "max.poll.records=1");
    consumer.assign(topic.partitions());
    ExecutorService other = Executors.newSingleThreadExecutor();

    breakOutOf(Topic.batch(consumer));
    seen.at("left");
    other.submit(() -> loop(Topic.batch(consumer))).get();
    seen.at("polled");
    breakOutOf(Topic.batch(consumer));
    other.submit(() -> consumer.close()).get();
    seen.at("closed");

    assertThat(seen.all()).containsExactly("left=A", "B=B", "polled=none", "closed=none");
    other.shutdown();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itEndsHoweverOftenTheConsumerIsWrapped(boolean withInterceptor) {
    topic.write("A", "B");
    Consumer<String, String> consumer =
        withInterceptor ? oneAtATime() : topic.consumer("max.poll.records=1");

    breakOutOf(Topic.batch(KafkaTrace.wrap(consumer)));
    breakOutOf(Topic.batch(KafkaTrace.wrap(consumer)));
    seen.at("left");
    assertThat(KafkaTrace.wrap(consumer).poll(Topic.POLL).isEmpty()).isTrue();
    seen.at("polled");

    assertThat(seen.all()).containsExactly("left=B", "polled=none");
  }

  @Test
  void theNextBatchEndsAWorkersLeftoverButNotAWorkerInMidRecord() throws Exception {
    topic.write("A", "B", "C");
    Consumer<String, String> consumer = oneAtATime();
    ExecutorService broke = Executors.newSingleThreadExecutor();
    ExecutorService busy = Executors.newSingleThreadExecutor();
    CyclicBarrier polling = new CyclicBarrier(2);
    ConsumerRecords<String, String> first = Topic.batch(consumer);
    ConsumerRecords<String, String> second = Topic.batch(consumer);

    broke.submit(() -> breakOutOf(first)).get();
    Future<?> work =
        busy.submit(
            () -> {
              for (ConsumerRecord<String, String> record : second) {
                polling.await();
                polling.await();
                seen.at(record.value());
              }
              return null;
            });
    polling.await();
    assertThat(Topic.batch(consumer).count()).isOne();
    polling.await();
    work.get();

    assertThat(seen.all()).containsExactly("B=B");
    assertThat(broke.submit(Seen::id).get()).isEqualTo(Seen.NONE);
    broke.shutdown();
    busy.shutdown();
  }

  @Test
  void listenersHearOfAFailureThatCameAfterAnEarlierLoopOverTheBatch() {
    topic.write("1", "B");
    Hops hops = new Hops();
    ConsumerRecords<String, String> records =
        Topic.batch(KafkaTrace.wrap(topic.consumer(), hops.config()));

    loop(records);
    assertThatThrownBy(() -> records.forEach(record -> Integer.parseInt(record.value())))
        .isInstanceOf(NumberFormatException.class);
    loop(records);

    assertThat(hops.outcomes()).containsExactly("1 OK", "B OK", "B FAILED");
    assertThat(hops.started()).hasSize(3);
    assertThat(hops.ended().get(2).details()).containsEntry("offset", 1L);
  }
}
