package dev.throughline.viewer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SearchTest extends ViewerTest {
  private static List<String> ids(Path source, String... options) {
    Run run =
        Run.of(
            Stream.concat(Stream.of("list", "--json", "--zone=UTC", source), Stream.of(options))
                .toArray());
    assertThat(run.exitCode()).as(run.err()).isLessThan(2);
    return run.column("requestId");
  }

  @ParameterizedTest
  @ValueSource(strings = {"logs.sqlite", "app.log", "."})
  void aStoreAndALogFileGiveTheSameAnswers(String name) {
    storeHop("orders", "ab-1", log -> log.info("Zoë paid 100% of [it's] *"), "logging/files");
    storeHop(
        "billing",
        "ab-1",
        log -> log.error("declined", new IOException("no funds")),
        "logging/files");
    storeHop(
        "orders",
        "a_-2",
        log -> {
          Trace.put("userId", "u1");
          log.atInfo().addKeyValue("cart", Map.of("item_no", "k7")).log("paid 1000 of it");
        },
        "logging/files");
    Path source = folder.resolve(name);

    assertThat(ids(source, "--id=a")).containsExactly("a_-2", "ab-1");
    assertThat(ids(source, "--id=a_")).containsExactly("a_-2");
    for (String text : List.of("ZOË", "100%", "[it's]", "*", "No Funds")) {
      assertThat(ids(source, "--text", text)).as(text).containsExactly("ab-1");
    }
    assertThat(ids(source, "--service=billing", "--text=paid", "--failed")).containsExactly("ab-1");
    assertThat(ids(source, "--text=paid", "--field=userId=u1", "--since=1h"))
        .containsExactly("a_-2");
    for (String one :
        List.of("--text=U1", "--text=k7", "--field=item_no=k7", "--field=cart.item_no=k7")) {
      assertThat(ids(source, one)).as(one).containsExactly("a_-2");
    }
    assertThat(ids(source, "--service=BILLING")).containsExactly("ab-1");
    for (String none :
        List.of(
            "--id=b-1",
            "--id=AB",
            "--id=%",
            "--text=p?id",
            "--text=' OR 1=1 --",
            "--service=bill",
            "--until=1h",
            "--since=9999-01-01")) {
      assertThat(ids(source, none)).as(none).isEmpty();
    }
  }

  @Test
  void eachConditionMayBeMetInAnotherSource() throws IOException {
    storeHop("orders", "A", log -> log.info("reserved"));
    storeHop("orders", "B", log -> log.info("reserved"));
    write("web.log", "{\"time\":\"" + Instant.now() + "\",\"rid\":\"A\",\"msg\":\"sorry\"}");
    assertThat(ids(folder, "--service=web", "--text=reserved")).containsExactly("A");
    assertThat(ids(folder, "--service=orders", "--text=sorry", "--since=1d")).containsExactly("A");
  }

  @Test
  void aPeriodKeepsTheRequestsThatWereUnderWayInIt() throws IOException {
    Path log =
        write(
            "a.log",
            line(1, "early", "a"),
            line(2, "long", "a"),
            line(30, "long", "b"),
            line(40, "late", "a"),
            "{\"rid\":\"timeless\"}");
    assertThat(ids(log, "--since=2026-12-01 10:00:10", "--until=2026-12-01T11:00:20+01:00"))
        .containsExactly("long");
    assertThat(ids(log, "--since=2026-12-01", "--until=2026-12-01"))
        .containsExactly("late", "long", "early");
    assertThat(Run.of("list", "--since=soon", log).err()).contains("such as 15m");
    assertThat(Run.of("list", "--since=1m", "--until=2m", log).err()).contains("later than");
    assertThat(Run.of("list", "--text", "x".repeat(1001), log).err()).contains("1000 characters");
  }

  @Test
  void withoutALevelTheOutcomeIsUnknown() throws IOException {
    Path log =
        write(
            "a.log",
            line(1, "none", "a"),
            line(2, "odd", "a", "'level':'purple'"),
            line(3, "fine", "a", "'level':'info'"),
            line(4, "bad", "a", "'level':'error'"),
            line(5, "bad", "b"));
    assertThat(Run.of("list", "--json", log).column("requestId", "outcome", "failed"))
        .containsExactly(
            "bad FAILED true", "fine OK false", "odd UNKNOWN false", "none UNKNOWN false");
    assertThat(Run.of("list", "--id=none", log).out()).contains(" unknown ").doesNotContain(" ok ");
    assertThat(Run.of("show", "bad", log).out()).containsPattern("^Request bad, .*, FAILED\n");
  }
}
