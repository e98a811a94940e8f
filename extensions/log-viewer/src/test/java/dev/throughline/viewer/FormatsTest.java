package dev.throughline.viewer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.throughline.viewer.internal.formats.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The JSON samples and zap's console are what those libraries wrote. */
class FormatsTest extends ViewerTest {
  @ParameterizedTest
  @CsvSource({
    "logback, 09:20:54.202, logback, Billing.java:7",
    "logstash, 09:20:54.202, logstash, Billing.java:7",
    "log4j2, 09:21:07.014, log4j2, Billing.java:7",
    "log4j2-template, 09:21:07.014, log4j2-template, Billing.java:7",
    "pino, 09:20:29.403, web, billing.js:7",
    "winston, 09:20:29.629, web, billing.js:7",
    "zap, 09:20:52.611, zap, z.go:3",
    "structlog, 09:20:29.833, structlog, KeyError",
    "logfmt, 09:20:29.403, logfmt, billing.go:7"
  })
  void eachLibrarysLineIsReadBareAndInEveryWrapping(
      String sample, String time, String service, String frame) throws IOException {
    Path bare = SAMPLES.resolve(sample + ".log");
    Run run = Run.show("abc-1", bare);
    assertThat(run.err()).isEmpty();
    assertThat(run.column("timestamp", "level", "service", "message", "requestId"))
        .containsExactly("2026-12-21T" + time + "Z ERROR " + service + " charging failed abc-1");
    assertThat(run.column("stackTrace").get(0)).contains(frame);
    assertThat(
            Run.of("list", "--json", "--failed", "--field", "userId=u1", "--key", "trace_id", bare)
                .column("requestId"))
        .containsExactly("abc-1");
    assertSameInEveryWrapping(bare);
  }

  @Test
  void aPlainLineTakesItsOwnStackTraceAndNothingElse() throws IOException {
    assertThat(
            Run.show("abc-1", SAMPLES.resolve("spring.log"))
                .column("timestamp", "level", "message", "stackTrace"))
        .containsExactly(
            """
            2026-12-21T09:20:29.403Z ERROR 7 --- [main] [abc-1] shop.Billing : charging failed \
            shop.Declined: the card
            was declined
            \tat shop.Billing.charge(Billing.java:7)
            Caused by: java.io.IOException: timed out at 2026-12-21 09:20:29
            \t... 3 more\
            """);
    assertThat(
            Run.show("abc-1", SAMPLES.resolve("python.log"))
                .column("timestamp", "level", "stackTrace"))
        .singleElement()
        .asString()
        .startsWith("2026-12-21T09:20:29.403Z ERROR Traceback")
        .endsWith("\nshop.Declined: card");
    assertThat(Run.show("abc-1", SAMPLES.resolve("zap-console.log")).column("level", "stackTrace"))
        .containsExactly("ERROR main.main\n\t./z.go:4\nruntime.main\n\truntime/proc.go:250");
    for (String sample : List.of("spring.log", "python.log", "zap-console.log")) {
      assertSameInEveryWrapping(SAMPLES.resolve(sample));
    }
  }

  @Test
  void aLineWithoutAHeadingDoesNotTakeTheNextOnesTrace() throws IOException {
    Path log =
        write(
            "a.log",
            "serving A",
            "serving B failed",
            "shop.BillingException: no",
            "\tat shop.Billing.charge(Billing.java:7)");
    assertThat(Run.show("A", log).column("message", "stackTrace", "timestamp"))
        .containsExactly("serving A null null");
    assertThat(Run.show("B", log).column("stackTrace").get(0)).contains("Billing.java:7");
  }

  private void assertSameInEveryWrapping(Path bare) throws IOException {
    String time = "2030-01-01T00:00:00.123456789Z";
    List<UnaryOperator<String>> wrappings =
        List.of(
            line -> Json.of(Json.object("log", line + "\n", "stream", "stdout", "time", time)),
            line -> time + " stdout F " + line,
            line ->
                time
                    + " stderr P "
                    + line.substring(0, line.length() / 2)
                    + "\n"
                    + time
                    + " stderr F "
                    + line.substring(line.length() / 2),
            line -> time + " " + line,
            line ->
                "\033[36m"
                    + bare.getFileName().toString().replace(".log", "")
                    + "-1  | \033[0m"
                    + line);
    for (UnaryOperator<String> wrapping : wrappings) {
      Path wrapped =
          write(
              bare.getFileName().toString(),
              Files.readAllLines(bare).stream().map(wrapping).toArray(String[]::new));
      assertThat(Run.show("abc-1", wrapped))
          .as(wrapping.apply("x"))
          .isEqualTo(Run.show("abc-1", bare));
    }
  }

  @Test
  void aLineThatDockerSplitIsJoinedAndTheWrappingsTimeStandsIn() throws IOException {
    String whole = "{\"msg\":\"" + "x".repeat(20_000) + "\",\"rid\":\"A\"}\n";
    String time = "2026-12-01T10:00:00Z";
    Path log =
        write(
            "web_shop_orders-" + "f".repeat(64) + ".log",
            Json.of(
                Json.object("log", whole.substring(0, 16_384), "stream", "stdout", "time", time)),
            Json.of(Json.object("log", "between\n", "stream", "stderr", "time", time)),
            Json.of(Json.object("log", whole.substring(16_384), "stream", "stdout", "time", time)));
    assertThat(Run.show("A", log).column("timestamp", "service", "message"))
        .containsExactly("2026-12-01T10:00:00.000Z orders " + "x".repeat(20_000));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      abc-1    | true  | {"a":{"b":[{"txId":"abc-1"}]}}
      abc-1    | true  | {"req_id":"own","traceId":"abc-1"}
      abc-1    | true  | {"correlation_id":"abc-1","correlation_id":"later"}
      abc-1    | true  | {"contextMap":[{"key":"requestId","value":"abc-1"}]}
      abc-1    | true  | {"rid":"\\u0061bc-1"}
      q1+/Zw== | true  | {"rid":"q1\\u002B\\/Zw=="}
      42       | true  | {"reqId":42}
      abc-1    | false | {"msg":"about abc-1"}
      abc-1    | false | {"parent":"abc-1","rid":"ABC-1","reqId":"abc-10"}
      abc-1    | false | level=info msg="about abc-1" rid=other
      abc-1    | true  | level=info msg="about abc-1"
      abc-1    | true  | finished abc-1.
      abc-1    | true  | GET /orders/abc-1?x
      abc-1    | true  | id:abc-1: done
      abc-1    | false | abc-10 xabc-1 abc-1-retry abc-1_b abc-1.5 v.abc-1 abc-1:002 éabc-1
      a.c      | false | abc
      42       | false | 2026-12-01 10:42:00 INFO started
      {A}      | true  | {A} begins with a brace
      """)
  void aLineMatchesByAnIdKeyOrInTextAsAWholeWord(String id, boolean matches, String line)
      throws IOException {
    Run run = Run.show(id, write("a.log", line));
    assertThat(run.exitCode()).isEqualTo(matches ? 0 : 1);
    assertThat(run.json()).hasSize(matches ? 1 : 0);
  }

  @Test
  void jsonInAnArrayOrOverSeveralLinesIsStillJson() throws IOException {
    List<JsonNode> objects = new Run(0, Files.readString(SAMPLES.resolve("log4j2.log")), "").json();
    JsonNode array = new ObjectMapper().valueToTree(objects);
    Run clean = Run.show("abc-1", SAMPLES.resolve("log4j2.log"));
    assertThat(clean.json()).hasSize(1);
    for (String text :
        List.of(
            objects.stream().map(JsonNode::toPrettyString).collect(Collectors.joining("\n")),
            array.toString(),
            "[\n  " + objects.get(0) + ",\n  " + objects.get(1) + "\n]")) {
      assertThat(Run.show("abc-1", write("log4j2.log", text))).as(text).isEqualTo(clean);
    }
    assertThat(Run.show("A", write("cut.log", "{", "  \"rid\": \"A\",")).err())
        .contains("1 line skipped");
  }

  @Test
  void aKeyOfYourOwnIsAddedToTheKnownOnes() throws IOException {
    Path log =
        write(
            "a.log",
            "{\"x\":{\"req\":{\"id\":\"A\"}},\"msg\":\"path\"}",
            "{\"user\":{\"id\":\"A\"}}",
            "{\"job\":\"A\",\"msg\":\"job\"}",
            "{\"rid\":\"A\",\"msg\":\"known\"}");
    assertThat(Run.show("A", log, "--key", "req.id", "--key", "job").column("message"))
        .containsExactly("path", "job", "known");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1796119200.25",
        "1.79611920025e9",
        "1796119200250",
        "\"1796119200250\"",
        "1796119200250000",
        "1796119200250000000",
        "\"2026-12-01T10:00:00.25Z\"",
        "\"2026-12-01T15:30:00.250+0530\"",
        "\"2026-12-01 05:00:00,250 -05:00\"",
        "\"2026-12-01T19:00:00.250\"",
        "\"2026-12-01 11:00:00.25+01\""
      })
  void timesAreIsoTextOrEpochNumbersInAnyUnit(String time) throws IOException {
    Path log = write("a.log", "{\"rid\":\"A\",\"time\":" + time + "}");
    assertThat(Run.of("show", "--json", "--zone", "Asia/Tokyo", "A", log).column("timestamp"))
        .containsExactly("2026-12-01T10:00:00.250Z");
  }

  @Test
  void aTimeWithoutADateIsInTheDayBeforeTheFileWasLastWritten() throws IOException {
    Path log =
        write(
            "a.log",
            "23:59:59.000 WARN  [A] late",
            "00:00:01.000 INFO  [A] early",
            "::1 - - [01/Dec/2026:01:00:02 +0100] \"GET /\" 200 A");
    Files.setLastModifiedTime(log, FileTime.from(Instant.parse("2026-12-01T00:05:00Z")));
    assertThat(Run.show("A", log).column("timestamp", "level"))
        .containsExactly(
            "2026-11-30T23:59:59.000Z WARN",
            "2026-12-01T00:00:01.000Z INFO",
            "2026-12-01T00:00:02.000Z null");
  }

  @ParameterizedTest
  @CsvSource({
    "10, TRACE",
    "20, DEBUG",
    "30, INFO",
    "40, WARN",
    "50, ERROR",
    "60.0, FATAL",
    "20000, null",
    "\"warning\", WARN",
    "\"dpanic\", FATAL",
    "\"audit\", AUDIT"
  })
  void levelsAreNames(String level, String name) throws IOException {
    assertThat(
            Run.show("A", write("a.log", "{\"rid\":\"A\",\"level\":" + level + "}"))
                .column("level"))
        .containsExactly(name);
  }

  @Test
  void noDamageToALogMakesTheCommandFailOrPrintAControlCharacter() throws IOException {
    List<byte[]> samples = new ArrayList<>();
    try (Stream<Path> files = Files.list(SAMPLES)) {
      for (Path file : files.sorted().toList()) {
        samples.add(Files.readAllBytes(file));
      }
    }
    Random random = new Random(8);
    byte[] marks = "{}[]\":,.\\ \n\t\033-+e09=".getBytes(UTF_8);
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    log.writeBytes("a first line that is text\n".getBytes(UTF_8));
    for (int i = 0; i < 5000; i++) {
      byte[] damaged = samples.get(random.nextInt(samples.size())).clone();
      for (int changes = 0; changes < 4; changes++) {
        damaged[random.nextInt(damaged.length)] =
            random.nextInt(4) == 0 ? (byte) random.nextInt() : marks[random.nextInt(marks.length)];
      }
      log.writeBytes(damaged);
    }
    for (String[] command :
        List.of(new String[] {"show", "abc-1", "-"}, new String[] {"list", "--limit=10000", "-"})) {
      Run run = Run.withInput(log.toByteArray(), (Object[]) command);
      assertThat(run.exitCode()).as(run.err()).isZero();
      assertThat(run.out()).doesNotContainPattern("[\\p{Cc}&&[^\t\n]]");
    }
  }
}
