package dev.throughline.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.fixtures.Seen;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each scenario runs without us and with each hook, and the application must see the same. */
class TransparencyTest extends TopicTest {
  private interface Scenario {
    void play(Hook hook, List<String> notes) throws Exception;
  }

  @Test
  void sendsGiveTheSameResultsCallbacksFailuresAndRecords() throws Exception {
    List<String> expected =
        sameWithAndWithoutUs(
            (hook, notes) -> {
              try (Topic out = new Topic()) {
                send(hook, out, notes);
                out.read(3).forEach(record -> notes.add(describe(record)));
              }
            });
    assertThat(expected)
        .containsSubsequence("sent 0", "sent 1", "sent 2")
        .contains("RecordTooLargeException", "0 1000 k v [b=1, a=null, b=2]");
  }

  @Test
  void theApplicationsOwnHeadersKeepTheirSpellingAndOrder() throws Exception {
    assertThat(
            sameWithAndWithoutUs(
                (hook, notes) ->
                    notes.addAll(arriving(hook, "", "b=1", "X-Request-ID=own", "a=2", "b=3"))))
        .containsExactly("b=1", "X-Request-ID=own", "a=2", "b=3");
  }

  @ParameterizedTest
  @EnumSource(names = {"INTERCEPTOR", "BOTH"})
  void aHeaderWhoseValueIsReplacedKeepsItsSpellingAndPlace(Hook hook) throws Exception {
    assertThat(
            arriving(
                hook,
                "throughline.fields=tenant,user=x-user",
                "x-request-id=",
                "b=1",
                "X-Request-ID=not an id",
                "Baggage=k=v",
                "X-USER=old",
                "b=2"))
        .containsExactly("b=1", "X-Request-ID=A", "Baggage=tenant=acme,k=v", "X-USER=u1", "b=2");
  }

  @ParameterizedTest
  @EnumSource(names = {"INTERCEPTOR", "BOTH"})
  void addedNamesAreInLowerCaseUnlessAskedForAsGiven(Hook hook) throws Exception {
    String names = "throughline.header=traceId\nthroughline.fields=user=X-User\n";
    assertThat(arriving(hook, names, "X-Request-ID=not an id"))
        .containsExactly("X-Request-ID=not an id", "traceid=A", "x-user=u1");
    assertThat(arriving(hook, names + "throughline.header-case=as-given"))
        .containsExactly("traceId=A", "X-User=u1");
  }

  /** The headers that arrive of a record that is sent with these, under the id A. */
  private static List<String> arriving(Hook hook, String settings, String... headers)
      throws Exception {
    try (Topic out = new Topic()) {
      ProducerRecord<String, String> record = new ProducerRecord<>(out.name, "v");
      for (String header : headers) {
        String[] parts = header.split("=", 2);
        record.headers().add(Topic.header(parts[0], parts[1]));
      }
      try (Scope a = Trace.open("A")) {
        Trace.put("tenant", "acme");
        Trace.put("user", "u1");
        hook.producer(out, settings).send(record).get();
      }
      return Topic.headersOf(out.read(1).get(0));
    }
  }

  private static void send(Hook hook, Topic out, List<String> notes) throws Exception {
    Producer<String, String> producer = hook.producer(out, "max.request.size=1000");
    var headers = List.of(Topic.header("b", "1"), Topic.header("a", null), Topic.header("b", "2"));
    for (String value : Arrays.asList("v", null, "")) {
      Future<RecordMetadata> unused =
          producer.send(
              new ProducerRecord<>(out.name, null, 1000L, "k", value, headers),
              (metadata, failure) -> notes.add("sent " + metadata.offset()));
    }
    producer.flush();
    Future<RecordMetadata> tooLarge =
        producer.send(
            new ProducerRecord<>(out.name, "v".repeat(2000)),
            (metadata, failure) -> notes.add(failure.getClass().getSimpleName()));
    notes.add(catchThrowable(tooLarge::get).getCause().getClass().getName());
    notes.add(outcomeOf(() -> producer.partitionsFor(out.name).size()));
    notes.add(failureOf(producer::beginTransaction));
    producer.close();
    notes.add(outcomeOf(() -> producer.send(new ProducerRecord<>(out.name, "late")).get()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "consumer"})
  void pollsPositionsCommitsAndFailuresAreTheSame(String protocol) throws Exception {
    topic.write("A", "-", "B", "not an id");
    TopicPartition partition = topic.partitions().get(0);
    List<String> expected =
        sameWithAndWithoutUs(
            (hook, notes) -> {
              Consumer<String, String> consumer =
                  hook.member(
                      topic,
                      "group.protocol=" + protocol,
                      "group.id=" + topic.name + hook,
                      "max.poll.records=2");
              notes.add(outcomeOf(() -> consumer.poll(Topic.POLL)));
              consumer.subscribe(List.of(topic.name));
              for (int poll = 0; poll < 2; poll++) {
                for (ConsumerRecord<String, String> record : Topic.batch(consumer)) {
                  notes.add(record.offset() + " " + Topic.headersOf(record));
                }
                consumer.commitSync();
                notes.add(
                    "committed " + consumer.committed(Set.of(partition)).get(partition).offset());
              }
              consumer.seek(partition, 1);
              consumer.pause(Set.of(partition));
              notes.add("paused " + consumer.poll(Duration.ZERO).count());
              consumer.resume(Set.of(partition));
              notes.add("again " + Topic.batch(consumer).count());
              notes.add("position " + consumer.position(partition));
              consumer.wakeup();
              notes.add(outcomeOf(() -> consumer.poll(Topic.POLL)));
              consumer.close();
              notes.add(outcomeOf(() -> consumer.poll(Topic.POLL)));
            });
    assertThat(expected).containsSubsequence("committed 2", "committed 4", "position 3");
  }

  @Test
  @SuppressWarnings({"ModifyingCollectionWithItself", "UndefinedEquals"})
  void aBatchAndItsListsAndIteratorsKeepTheirContracts() throws Exception {
    topic.write("A", "B", "C");
    sameWithAndWithoutUs(
        (hook, notes) -> {
          Consumer<String, String> consumer = hook.member(topic);
          consumer.assign(topic.partitions());
          ConsumerRecords<String, String> records = Topic.batch(consumer);
          notes.add(records.count() + " " + records.partitions());
          notes.add(Topic.KAFKA_4 ? records.nextOffsets().toString() : "");
          notes.add(failureOf(() -> records.partitions().clear()));
          notes.add(outcomeOf(() -> records.records((String) null)));
          notes.add(outcomeOf(() -> records.records("other").iterator().hasNext()));

          List<ConsumerRecord<String, String>> all = records.records(topic.partitions().get(0));
          for (var list :
              List.of(
                  all,
                  all.subList(1, 2),
                  all.subList(1, 1),
                  records.records(new TopicPartition("other", 0)))) {
            List<ConsumerRecord<String, String>> copy = new ArrayList<>(list);
            notes.add(list.equals(copy) + " " + copy.equals(list) + " " + list);
            notes.add(outcomeOf(() -> list.hashCode() == copy.hashCode()));
            notes.add(list.containsAll(all) + " " + list.lastIndexOf(all.get(1)));
            notes.add(outcomeOf(() -> list.get(3)));
            notes.add(outcomeOf(() -> list.add(all.get(0))));
            notes.add(outcomeOf(() -> list.addAll(copy)));
            notes.add(outcomeOf(() -> list.addAll(0, List.of())));
            notes.add(outcomeOf(() -> list.removeIf(record -> false)));
            notes.add(failureOf(() -> list.sort(null)));
            notes.add(failureOf(() -> list.replaceAll(record -> record)));
            notes.add(failureOf(list::clear));
            notes.add("left behind: " + Seen.id());
          }
          for (var iterable : List.of(records, records.records(topic.name), all)) {
            Iterator<ConsumerRecord<String, String>> each = iterable.iterator();
            notes.add(each.next().value() + each.hasNext() + each.hasNext());
            notes.add(failureOf(each::remove));
            each.forEachRemaining(record -> notes.add(record.value()));
            notes.add(outcomeOf(each::next));
            notes.add(outcomeOf(() -> iterable.spliterator().characteristics()));
            RuntimeException failure = new IllegalStateException();
            assertThat(
                    catchThrowable(
                        () ->
                            iterable.forEach(
                                record -> {
                                  throw failure;
                                })))
                .isSameAs(failure);
          }
        });
  }

  @Test
  void whatAnEarlierInterceptorOverridesStillHolds() {
    topic.write("A", "B");
    List<List<String>> views = new ArrayList<>();
    for (String ours : List.of("", "," + TraceConsumerInterceptor.class.getName())) {
      ConsumerRecords<String, String> records =
          Topic.batch(topic.consumer("interceptor.classes=" + Hides.class.getName() + ours));
      List<String> view = new ArrayList<>();
      view.add(records.count() + " " + records.partitions().size() + " " + records);
      records.forEach(record -> view.add(record.value()));
      views.add(view);
    }

    assertThat(views).containsOnly(List.of("1 0 hides A", "B"));
  }

  /** Hides the first record from some methods and not from others. */
  public static final class Hides implements ConsumerInterceptor<String, String> {
    @Override
    @SuppressWarnings({"deprecation", "removal"})
    public ConsumerRecords<String, String> onConsume(ConsumerRecords<String, String> all) {
      TopicPartition only = all.partitions().iterator().next();
      return new ConsumerRecords<>(Map.of(only, all.records(only))) {
        @Override
        public int count() {
          return all.count() - 1;
        }

        @Override
        public Set<TopicPartition> partitions() {
          return Set.of();
        }

        @Override
        public void forEach(
            java.util.function.Consumer<? super ConsumerRecord<String, String>> action) {
          all.records(only).stream().skip(1).forEach(action);
        }

        @Override
        public String toString() {
          return "hides A";
        }
      };
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void configure(Map<String, ?> properties) {}

    @Override
    public void close() {}
  }

  private static List<String> sameWithAndWithoutUs(Scenario scenario) throws Exception {
    List<String> without = new CopyOnWriteArrayList<>();
    scenario.play(Hook.NONE, without);
    for (Hook hook : List.of(Hook.INTERCEPTOR, Hook.WRAPPER, Hook.BOTH)) {
      List<String> with = new CopyOnWriteArrayList<>();
      scenario.play(hook, with);
      assertThat(with).as("%s", hook).containsExactlyElementsOf(without);
    }
    return without;
  }

  private static String describe(ConsumerRecord<String, String> record) {
    List<String> others =
        Topic.headersOf(record).stream().filter(header -> !header.startsWith(Topic.ID)).toList();
    return "%d %d %s %s %s"
        .formatted(record.offset(), record.timestamp(), record.key(), record.value(), others);
  }

  private static String outcomeOf(Callable<?> action) {
    try {
      return String.valueOf(action.call());
    } catch (Exception e) {
      return e.toString();
    }
  }

  private static String failureOf(Runnable action) {
    return String.valueOf(catchThrowable(action::run));
  }
}
