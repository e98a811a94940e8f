package dev.throughline.viewer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import dev.throughline.viewer.internal.formats.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest extends ViewerTest {
  private static final String HOSTILE =
      "\033]0;title\007\033[2J\u009b31m\rforged\n10:00:00.000 forged\u202e";

  @Test
  void storesAndLogsAreMergedInTimeOrderWithServiceHopAndTimeSinceTheStart() throws IOException {
    storeHop("gateway", "A", log -> log.info("first"));
    Path web =
        write(
            "web.log",
            "{\"time\":\""
                + Instant.now()
                + "\",\"level\":40,\"rid\":\"A\",\"msg\":\"second\",\"n\":1}");
    Path store = storeHop("orders", "A", log -> log.error("third", new IOException("no stock")));

    Run json = Run.show("A", web, store);
    assertThat(json.column("service", "hop", "level", "message", "requestId"))
        .containsExactly(
            "gateway 1 INFO first A", "web null WARN second A", "orders 2 ERROR third A");
    assertThat(json.json().stream().map(line -> line.get("sinceStartMs").asDouble()).toList())
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(Run.of("show", "A", store, web).out())
        .containsPattern("hop #1 +\\+0.0 ms  gateway job work of gateway: OK in \\d")
        .containsPattern("\n[\\d:.]{12} +\\+[\\d.]+ m?s  web +WARN  second n=1\n")
        .containsPattern("orders  #2  ERROR third\n    \\| java.io.IOException: no stock\n");
  }

  @Test
  void aLineThatOurSetUpsWroteToSeveralPlacesIsShownOnceAndARepeatedOneTwice() {
    storeHop(
        "orders", "A", log -> List.of(1, 2).forEach(twice -> log.error("again")), "logging/files");
    Run run = Run.show("A", folder);
    assertThat(run.column("message")).containsExactly("again", "again");
    assertThat(run.err()).contains("4 left out");
  }

  @Test
  void accessLinesGiveHopsWithoutAStore() throws IOException {
    Path log =
        write(
            "a.log",
            line(
                2,
                "A",
                "done",
                "'logger':'dev.throughline.access','service':'orders','transport':'grpc','operation':'Orders/Place','outcome':'FAILED','status':'INTERNAL','latencyMs':1500.0"));
    assertThat(Run.of("show", "A", log).out())
        .contains("orders grpc Orders/Place: FAILED INTERNAL in 1500.0 ms");
    assertThat(
            Run.of("list", "--json", "--failed", "--slower-than=1s", log)
                .column("requestId", "title"))
        .containsExactly("A Orders/Place");
  }

  @Test
  void aRequestThatLostLinesSaysSo() throws SQLException {
    Path store = storeHop("orders", "A", log -> log.info("a"));
    assertThat(Run.show("A", store).err()).isEmpty();
    markLost(store, "A");
    assertThat(Run.show("A", store).err()).contains("lines may be missing");
  }

  @Test
  void theListJoinsEachRequestAcrossSourcesBeforeItFilters() throws IOException {
    Path one =
        write(
            "one.log",
            line(1, "slow", "begins", "'userId':'u1'"),
            line(2, "bad", "begins"),
            line(3, "quick", "begins", "'user':{'userId':'u2'},'trace_id':'otel'"));
    Path two =
        write("two.log", line(2.1, "bad", "fails", "'level':'error'"), line(9, "slow", "ends"));
    Path store = storeHop("orders", "stored", log -> Trace.put("userId", "u1"));
    write(
        "two.log",
        Files.readString(two),
        "{\"time\":\"" + Instant.now() + "\",\"rid\":\"stored\",\"level\":50}");

    Function<String, List<String>> list =
        options ->
            Run.of(
                    Stream.concat(
                            Stream.of(("list --json " + options).strip().split(" ", -1)),
                            Stream.of(two, one, store))
                        .toArray())
                .column("requestId");
    assertThat(list.apply("")).containsExactly("stored", "quick", "bad", "slow");
    assertThat(list.apply("--limit 2")).containsExactly("stored", "quick");
    assertThat(list.apply("--failed")).containsExactly("stored", "bad");
    assertThat(list.apply("--slower-than 7.5s")).containsExactly("slow");
    assertThat(list.apply("--slower-than 8000")).isEmpty();
    assertThat(list.apply("--field userId=u1")).containsExactly("stored", "slow");
    assertThat(list.apply("--field userId=u2")).containsExactly("quick");
    assertThat(list.apply("--field userId=u1 --failed")).containsExactly("stored");
    assertThat(Run.of("list", "--zone=UTC", "--failed", one, two).out())
        .containsPattern("2026-12-01 10:00:02.000 Z  bad +100.0 ms  FAILED one begins");
  }

  @Test
  void anEarlyFailureIsFoundAmongMoreRequestsThanAreHeldAtOnce() throws IOException {
    Path log =
        write(
            "a.log",
            IntStream.range(0, 60_000)
                .mapToObj(i -> "{\"rid\":\"id-%d\",\"level\":%d}".formatted(i, i == 3 ? 50 : 30))
                .toArray(String[]::new));
    assertThat(Run.of("list", "--json", "--failed", log).column("requestId"))
        .containsExactly("id-3");
  }

  @Test
  void logTextCannotSteerTheTerminalOrForgeALine() throws IOException {
    String text = Json.of(HOSTILE);
    Path log =
        write(
            "a\033[2J.log",
            "{\"rid\":\"A\",\"msg\":%1$s,\"service\":%1$s,\"level\":%1$s,\"stack\":%1$s,%1$s:%1$s}"
                .formatted(text),
            "{\"rid\":%s}".formatted(text),
            "{\"cut");
    for (Run run :
        List.of(
            Run.of("show", "A", log),
            Run.of("list", log),
            Run.show("A", log),
            Run.of("show", HOSTILE + "?", log),
            Run.of(HOSTILE))) {
      assertThat(run.out() + run.err())
          .contains("\\u001")
          .doesNotContain("\033", "\007", "\u009b", "\r", "\u202e", "\n10:00");
    }
    assertThat(Run.show("A", log).column("message")).containsExactly(HOSTILE);
  }

  @ParameterizedTest
  @CsvSource({
    "show A LOG, 0, ''",
    "show @A LOG, 1, no line has the id @A",
    "list --failed LOG, 1, no request matches",
    "show A LOG missing.log, 2, missing.log: there is no such file",
    "show A, 2, PATH",
    "list --slower-than soon LOG, 2, such as 500ms",
    "list --field userId LOG, 2, such as userId=u1",
    "list --limit 0 LOG, 2, from 1 to 10000",
    "list --zone Mars LOG, 2, --zone",
    "serve missing.log, 2, no such file",
    "serve --port 70000 LOG, 2, from 0 to 65535",
    "serve --tab Docs=javascript:alert(1) LOG, 2, A tab is",
    "serve --tab Docs=http://localhost.invalid/ LOG, 2, A tab is",
    "show --help, 0, ''",
    "frobnicate, 2, frobnicate"
  })
  void exitCodesAreFoundNotFoundAndError(String command, int exitCode, String complaint)
      throws IOException {
    String log = write("a.log", line(1, "A", "a")).toString();
    Run run =
        Run.of(Stream.of(command.split(" ", -1)).map(word -> word.replace("LOG", log)).toArray());
    assertThat(run.exitCode()).isEqualTo(exitCode);
    assertThat(run.err()).contains(complaint).doesNotContain("\tat ");
    assertThat(run.out().isEmpty()).isEqualTo(exitCode != 0);
  }

  @Test
  void aForeignDatabaseIsAnErrorIfNamedAndANoteInAFolder() throws Exception {
    Path foreign = folder.resolve("theirs.db");
    try (java.sql.Connection db = DriverManager.getConnection("jdbc:sqlite:" + foreign);
        Statement sql = db.createStatement()) {
      sql.execute("CREATE TABLE theirs (text)");
    }
    write("a.log", line(1, "A", "a"));
    for (Path path : List.of(foreign, folder)) {
      Run run = Run.show("A", path);
      assertThat(run.exitCode()).isEqualTo(path.equals(foreign) ? 2 : 0);
      assertThat(run.err()).contains(foreign + " is not a Throughline log store");
    }
  }
}
