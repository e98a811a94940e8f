package dev.throughline.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A loop gets ids only if it is the handler's. */
class WhoseLoopTest extends TopicTest {
  /** It hands each record over one step late, as a buffer would. */
  private static final String FRAMEWORK =
      """
      import java.util.*;
      import java.util.function.*;
      public class Pump implements BiConsumer<Iterable<Object>, Consumer<Object>> {
        public void accept(Iterable<Object> batch, Consumer<Object> handler) {
          Deque<Object> held = new ArrayDeque<>();
          Consumer<Object> step = r -> { if (!held.isEmpty()) handler.accept(held.pop()); held.add(r); };
          %s
          held.forEach(handler);
        }
      }""";

  private static final String FOR = "for (Object r : batch) step.accept(r);";

  @TempDir Path folder;
  private final LogLines log = new LogLines();

  @AfterEach
  void stopCapturing() {
    log.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {FOR, "batch.forEach(step);", "batch.iterator().forEachRemaining(step);"})
  void anUnknownFrameworkSetsNothingAndIsWarnedOfOnceForEachConsumer(String loop) throws Exception {
    topic.write("A", "B");
    var pump = pump("net.unheard.Pump", loop);
    for (int consumers = 1; consumers <= 2; consumers++) {
      var batch = Topic.batch(topic.consumer(Topic.CONSUMER));
      pump.accept(batch, record -> seen.at(record.value()));
      pump.accept(batch, record -> KafkaTrace.forEach(List.of(record), r -> seen.at(r.value())));
      assertThat(seen.take(4)).containsExactly("A=none", "B=none", "A=A", "B=B");
      assertThat(log.containing("throughline.own-packages")).hasSize(consumers);
    }
  }

  @Test
  void aKnownFrameworksWarningNamesItsRecipe() throws Exception {
    topic.write("A");
    pump("io.vertx.kafka.Pump", FOR).accept(batch(), record -> seen.at(record.value()));
    assertThat(seen.all()).containsExactly("A=none");
    assertThat(log.containing("for Vert.x")).hasSize(1);
  }

  @Test
  void aPackageThatIsListedAsOwnGetsIds() throws Exception {
    topic.write("A", "B");
    pump("net.ours.Pump", "for (Object r : batch) handler.accept(r);")
        .accept(batch("throughline.own-packages=net.ours"), record -> seen.at(record.value()));
    assertThat(seen.all()).containsExactly("A=A", "B=B");
    assertThat(log.containing("sets no id")).isEmpty();
  }

  @Test
  void aFrameworkThatGoesOverTheBatchAgainEndsWhatTheHandlerLeftAndLeavesALiveLoopAlone()
      throws Exception {
    topic.write("A", "B");
    var pump = pump("net.unheard.Pump", FOR);
    var batch = batch();
    for (ConsumerRecord<String, String> record : batch) {
      pump.accept(batch, other -> {});
      seen.at(record.value());
    }
    breakOutOf(batch);
    pump.accept(batch, record -> seen.at(record.value()));
    assertThat(seen.all()).containsExactly("A=A", "B=B", "A=none", "B=none");
    assertThat(log.containing("sets no id")).isEmpty();
  }

  @Test
  void anIteratorThatMovesToAnotherThreadStopsAndEndsWhatItLeft() {
    topic.write("A", "B", "C");
    Iterator<ConsumerRecord<String, String>> records = batch().iterator();
    seen.at(records.next().value());
    CompletableFuture.runAsync(() -> seen.at(records.next().value()), r -> new Thread(r).start())
        .join();
    seen.at("between");
    seen.at(records.next().value());
    assertThat(seen.all()).containsExactly("A=A", "B=none", "between=none", "C=none");
    assertThat(log.containing("has moved to another thread")).hasSize(1);
  }

  @Test
  void anIteratorThatWasStoredForLaterSetsNothing() {
    topic.write("A", "B");
    Iterator<ConsumerRecord<String, String>> stored = store(batch());
    seen.at(stored.next().value());
    assertThat(seen.all()).containsExactly("A=none");
  }

  @Test
  void aViewThatReadsAheadSetsNothingAndOneThatPassesOnKeepsTheIds() {
    topic.write("A", "B");
    var list = batch().records(topic.partitions().get(0));
    for (var ahead = new ReadingAhead<>(list.iterator()); ahead.hasNext(); ) {
      seen.at(ahead.next().value());
    }
    loop(Collections.unmodifiableList(list));
    assertThat(seen.all()).containsExactly("A=none", "B=none", "A=A", "B=B");
  }

  /** Takes {@code ahead} records more than it hands on, at its first step. */
  private static <T> Iterable<T> through(Iterable<T> all, int ahead, boolean asItIsMade) {
    return new Iterable<>() {
      @Override
      public Iterator<T> iterator() {
        Iterator<T> source = all.iterator();
        Deque<T> held = new ArrayDeque<>();
        while (asItIsMade && held.size() < ahead) {
          held.add(source.next());
        }
        return new Iterator<>() {
          @Override
          public boolean hasNext() {
            return source.hasNext() || !held.isEmpty();
          }

          @Override
          public T next() {
            while (source.hasNext() && held.size() <= ahead) {
              held.add(source.next());
            }
            return held.pop();
          }
        };
      }
    };
  }

  @ParameterizedTest
  @CsvSource({"0, false, A=A B=B C=C", "1, false, ''", "5, false, ''", "1, true, ''"})
  void anIteratorOfTheApplicationsKeepsTheIdsUnlessItReadsAhead(
      int ahead, boolean asItIsMade, String ids) {
    topic.write("A", "B", "C");

    loop(through(batch(), ahead, asItIsMade));

    assertThat(String.join(" ", seen.all()))
        .isEqualTo(ids.isEmpty() ? "A=none B=none C=none" : ids);
    assertThat(log.containing("sets no id")).hasSize(ids.isEmpty() ? 1 : 0);
    assertThat(Seen.id()).isEqualTo(Seen.NONE);
  }

  @Test
  @SuppressWarnings({"deprecation", "removal"}) // Kafka 3 has no other constructor.
  void aBatchThatWasRebuiltFromOurListsKeepsTheIds() {
    topic.write("A", "B");
    var partition = topic.partitions().get(0);
    loop(new ConsumerRecords<>(Map.of(partition, batch().records(partition))));
    assertThat(seen.all()).containsExactly("A=A", "B=B");
  }

  @Test
  void theJdkComparingBatchesLeavesNoId() {
    topic.write("A", "B");
    var list = batch().records(topic.partitions().get(0));
    assertThat(new ArrayList<>(list.subList(1, 2)).containsAll(list)).isFalse();
    assertThat(Seen.id()).isEqualTo(Seen.NONE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aPackagedApplicationsOtherJarsAreItsOwn(boolean executable) throws Exception {
    String loop =
        """
        public class Loop {
          public static void run(Iterable<?> batch) {
            for (Object r : batch) System.out.println("at " + dev.throughline.Trace.currentId());
          }
        }""";
    List<Path> path = new ArrayList<>();
    path.add(Jars.of(folder, "com.acme.billing.Loop", loop));
    path.add(Jars.of(folder, "com.other.Loop", loop));
    Stream.of(Jars.classPath().split(File.pathSeparator)).map(Path::of).forEach(path::add);
    Path manifest = folder.resolve("manifest");
    Files.writeString(
        manifest,
        path.stream()
            .map(entry -> entry.toUri().toString().replaceAll("(.{200})", "$1\n "))
            .collect(
                Collectors.joining("\n  ", "Main-Class: com.acme.shop.Main\nClass-Path: ", "\n")));
    String main =
        """
        import java.util.*;
        import org.apache.kafka.clients.consumer.*;
        public class Main {
          public static void main(String[] loops) throws Exception {
            var record = new ConsumerRecord<>("t", 0, 0, "k", "v");
            record.headers().add("x-request-id", "A".getBytes());
            var batch = new dev.throughline.kafka.TraceConsumerInterceptor<String, String>().onConsume(
                new ConsumerRecords<>(Map.of(new org.apache.kafka.common.TopicPartition("t", 0), List.of(record))));
            for (String name : loops) Class.forName(name).getMethod("run", Iterable.class).invoke(null, batch);
          }
        }""";
    Path jar = Jars.of(folder, "com.acme.shop.Main", main, "--manifest", manifest.toString());
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(
        executable
            ? List.of("-jar", jar.toString())
            : List.of("-cp", jar.toString(), "com.acme.shop.Main"));
    command.addAll(List.of("com.other.Loop", "com.acme.billing.Loop"));

    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);

    assertThat(output.lines().filter(line -> line.startsWith("at ")))
        .as(output)
        .containsExactly("at null", "at A");
  }

  private static <T> Iterator<T> store(Iterable<T> records) {
    return records.iterator();
  }

  private ConsumerRecords<String, String> batch(String... settings) {
    return Topic.batch(topic.consumer(Topic.CONSUMER + "\n" + String.join("\n", settings)));
  }

  @SuppressWarnings("unchecked")
  private BiConsumer<Iterable<?>, Consumer<ConsumerRecord<String, String>>> pump(
      String name, String loop) throws Exception {
    URL[] jar = {Jars.of(folder, name, FRAMEWORK.formatted(loop)).toUri().toURL()};
    Class<?> type = topic.closeLater(new URLClassLoader(jar)).loadClass(name);
    return (BiConsumer<Iterable<?>, Consumer<ConsumerRecord<String, String>>>)
        type.getConstructor().newInstance();
  }

  private static final class ReadingAhead<T> implements Iterator<T> {
    private final Iterator<T> source;
    private T ready;

    ReadingAhead(Iterator<T> source) {
      this.source = source;
      ready = source.next();
    }

    @Override
    public boolean hasNext() {
      return ready != null;
    }

    @Override
    public T next() {
      T result = ready;
      ready = source.hasNext() ? source.next() : null;
      return result;
    }
  }
}
