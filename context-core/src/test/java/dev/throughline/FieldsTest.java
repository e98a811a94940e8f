package dev.throughline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

class FieldsTest extends CoreTest {
  private static final TraceKey<StringBuilder> KEY = TraceKey.named("key");

  @Test
  void aFieldIsSharedByAllWorkOfItsRequest() throws Exception {
    try (Scope a = Trace.open("A")) {
      Callable<String> capturedEarlier = Trace.wrap(() -> Trace.get("user") + MDC.get("user"));
      Trace.put("user", "u1");
      assertThat(onNewThread(capturedEarlier)).isEqualTo("u1u1");
      onNewThread(Executors.callable(Trace.wrap(() -> Trace.remove("user"))));
      assertThat(Trace.get("user")).isNull();
    }
    assertThat(mdc()).isEmpty();
  }

  @Test
  void aBlockFieldReachesOnlyItsBlockAndWorkWrappedThere() throws Exception {
    try (Scope a = Trace.open("A")) {
      Trace.put("item", "request's");
      Callable<String> wrappedInside;
      try (Scope block = Trace.openField("item", "7")) {
        wrappedInside = Trace.wrap(() -> Trace.get("item"));
        Trace.put("user", "u1");
        assertThat(Trace.current().fields())
            .containsExactly(entry("item", "7"), entry("user", "u1"));
      }
      assertThat(mdc()).isEqualTo(Map.of("requestId", "A", "item", "request's", "user", "u1"));
      assertThat(wrappedInside.call()).isEqualTo("7");
    }
  }

  @Test
  void aNestedRequestStartsWithACopy() {
    StringBuilder object = new StringBuilder();
    try (Scope a = Trace.open("A")) {
      Trace.put("user", "u1");
      Trace.put(KEY, object);
      try (Scope b = Trace.open("B")) {
        assertThat(Trace.get("user")).isEqualTo("u1");
        assertThat(Trace.get(KEY)).isSameAs(object);
        Trace.remove("user");
        Trace.remove(KEY);
        Trace.put("only", "b");
        assertThat(mdc()).isEqualTo(Map.of("requestId", "B", "only", "b"));
      }
      assertThat(mdc()).isEqualTo(Map.of("requestId", "A", "user", "u1"));
      assertThat(Trace.get(KEY)).isSameAs(object);
    }
  }

  @Test
  void concurrentPutsLoseNothing() throws Exception {
    ExecutorService pool = Trace.wrap(Executors.newFixedThreadPool(8));
    for (int round = 0; round < 50; round++) {
      try (Scope a = Trace.open()) {
        pool.invokeAll(
            IntStream.range(0, 32)
                .mapToObj(i -> Executors.callable(() -> Trace.put("f" + i, "v")))
                .toList());
        assertThat(Trace.current().fields()).hasSize(32);
      }
    }
    pool.shutdown();
  }

  @Test
  void whatIsOverALimitIsDroppedWholeWithAWarning() {
    try (Scope a = Trace.open("A")) {
      Trace.put("n".repeat(65), "v");
      Trace.put("long", "old");
      Trace.put("long", "v".repeat(1025));
      Trace.put("requestId", "forged");
      Trace.put("a\nb", "v");
      assertThat(mdc()).isEqualTo(Map.of("requestId", "A"));

      Trace.put("n".repeat(64), "v".repeat(1024));
      for (int i = 0; i < 40; i++) {
        Trace.put("f" + i, "v");
        Trace.put(TraceKey.named("k" + i), i);
      }
      Trace.put("f0", "changed");
      try (Scope block = Trace.openField("oneMore", "v")) {
        assertThat(Trace.current().fields()).hasSize(32).containsEntry("f0", "changed");
      }
    }
    assertThat(log.containing("Dropped the field")).hasSize(5);
    assertThat(log.containing("Dropped the object")).hasSize(1);
    assertThat(log.all()).noneMatch(line -> line.message().contains("\n"));
  }

  @Test
  void aPutOutsideARequestOnlyWarns() {
    Trace.put("user", "u1");
    assertThat(Trace.get("user")).isNull();
    assertThat(mdc()).isEmpty();
    assertThat(log.containing("not in a request")).hasSize(1);
  }

  @Test
  void controlCharactersNeverReachTheMdcRaw() {
    String value = "a\r\nINFO " + (char) 0x1b + "[31m" + (char) 0x2028 + "東";
    try (Scope block = Trace.openField("note", value)) {
      assertThat(Trace.get("note")).isEqualTo(value);
      assertThat(MDC.get("note")).isEqualTo("a\\r\\nINFO \\u001b[31m\\u2028東");
    }
  }
}
