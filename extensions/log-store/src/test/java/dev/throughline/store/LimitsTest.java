package dev.throughline.store;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.LoggerContext;
import dev.throughline.Trace;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;

class LimitsTest extends StoreTest {
  @Test
  void whileTheFileIsHeldLoggingGoesOnAndWhatOverflowsIsCountedAndMarked() throws Exception {
    LoggerContext service = service("LOG_STORE_QUEUE=100");
    StoreAppender appender = appenderOf(service);
    Logger log = service.getLogger("shop");
    // If logging waited for the file, this block could never end.
    try (Connection other = jdbc();
        Statement sql = other.createStatement()) {
      sql.execute("BEGIN IMMEDIATE");
      Trace.runWithId("whole", () -> log.info("fits"));
      Trace.runWithId("part", () -> IntStream.range(0, 150).forEach(i -> log.info("line {}", i)));
      Trace.runWithId("none", () -> log.info("does not fit"));
      assertThat(List.of(appender.queued(), (int) appender.lost())).containsExactly(100, 52);
    }
    service.stop();

    assertThat(messages("part")).hasSize(99).endsWith("line 98");
    assertThat(request("whole").mayBeIncomplete()).isFalse();
    assertThat(request("part").mayBeIncomplete()).isTrue();
    assertThat(request("none")).isEqualTo(new StoredRequest("none", List.of(), List.of(), true));
    // The writer warns of the first losses that it sees, and of the rest as it stops.
    List<String> warnings = complaints(service);
    assertThat(warnings).hasSizeBetween(1, 2).allMatch(text -> text.endsWith("queue was full"));
    assertThat(warnings.stream().mapToInt(text -> Integer.parseInt(text.split(" ", 7)[5])).sum())
        .isEqualTo(52);
    assertThat(GapFiles.beside(file)).isEmpty();
  }

  @Test
  void lossesOfTooManyRequestsMarkAllOfThatTime() throws Exception {
    LoggerContext service = service("LOG_STORE_QUEUE=2");
    try (Connection other = jdbc();
        Statement sql = other.createStatement()) {
      sql.execute("BEGIN IMMEDIATE");
      logAt(service, Instant.now().minusSeconds(3600), "earlier", "a");
      for (int i = 0; i < 20_100; i++) {
        Trace.runWithId("id-" + i, () -> service.getLogger("shop").info("a"));
      }
    }
    service.stop();

    assertThat(request("id-0").mayBeIncomplete()).isTrue();
    assertThat(request("id-20099"))
        .isEqualTo(new StoredRequest("id-20099", List.of(), List.of(), true));
    assertThat(request("earlier").mayBeIncomplete()).isFalse();
    assertThat(messages("earlier")).hasSize(1);
  }

  @Test
  void aStoreThatIsDeletedIsMadeAgain() throws Exception {
    LoggerContext service = service();
    Trace.runWithId("A", () -> service.getLogger("shop").info("a"));
    await().until(() -> appenderOf(service).queued() == 0);
    Files.delete(file);
    Trace.runWithId("B", () -> service.getLogger("shop").info("b"));
    service.stop();

    assertThat(ids(RequestQuery.recent())).containsExactly("B");
  }

  @Test
  void oldRequestsGoAndAnIdThatIsStillInUseLosesItsOldLines() throws Exception {
    LoggerContext service = service("LOG_STORE_AGE=1 day");
    Instant now = Instant.now();
    for (int i = 0; i < 500; i++) {
      logAt(service, now.minus(25, ChronoUnit.HOURS), "old-" + i, "old");
    }
    logAt(service, now, "reused", "new");
    logAt(service, now.minus(48, ChronoUnit.HOURS), "reused", "old");
    logAt(service, now.minus(23, ChronoUnit.HOURS), "kept", "kept");
    service.stop();

    assertThat(ids(RequestQuery.recent())).containsExactly("kept", "reused");
    assertThat(messages("reused")).containsExactly("new");
    assertThat(request("reused").mayBeIncomplete()).isTrue();
    assertThat(request("kept").mayBeIncomplete()).isFalse();
  }

  @Test
  void theFileStaysWithinItsSizeAndKeepsTheNewestRequests() throws Exception {
    LoggerContext service = service("LOG_STORE_SIZE=1MB");
    Instant start = Instant.now().minusSeconds(10_000);
    for (int i = 0; i < 5000; i++) {
      logAt(service, start.plusSeconds(i), "id-" + i, "x".repeat(500));
      logAt(service, start.plusSeconds(i), "id-" + i, "y".repeat(500));
    }
    service.stop();

    assertThat(Files.size(file)).isBetween(900_000L, 1L << 20);
    List<String> kept = ids(RequestQuery.recent().limit(RequestQuery.MAX_LIMIT));
    assertThat(kept)
        .hasSizeGreaterThan(500)
        .isEqualTo(IntStream.range(0, kept.size()).mapToObj(i -> "id-" + (4999 - i)).toList());
    assertThat(messages(kept.get(kept.size() - 1))).hasSize(2);
    assertThat(request("id-4999").mayBeIncomplete()).isFalse();
    assertThat(request("unknown").mayBeIncomplete()).isFalse();
  }

  @Test
  void aRunningJobWhoseStartWasRemovedIsMarked() throws Exception {
    LoggerContext service = service("LOG_STORE_SIZE=1MB");
    Instant start = Instant.now().minusSeconds(10_000);
    logAt(service, start, "job", "begun");
    for (int i = 1; i <= 40; i++) {
      logAt(service, start.plusSeconds(i), "id-" + i, "x".repeat(50_000));
    }
    await().until(() -> appenderOf(service).queued() == 0);
    logAt(service, Instant.now(), "job", "done");
    logAt(service, Instant.now(), "short", "done");
    service.stop();

    assertThat(messages("job")).containsExactly("done");
    assertThat(request("job").mayBeIncomplete()).isTrue();
    assertThat(request("short").mayBeIncomplete()).isFalse();
  }
}
