package dev.throughline.viewer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The lines here are written by hand, in the layouts of those programs. */
class PlainTextTest extends ViewerTest {
  private static final String OURS = "2026-12-01T09:00:00Z INFO [ours] begun";
  private static final String EXCEPTION = "java.lang.IllegalStateException: no";
  private static final String FRAME = "\tat shop.Till.ring(Till.java:7)";

  static Stream<String> layouts() throws IOException {
    return Files.readAllLines(SAMPLES.resolveSibling("layouts.txt")).stream().skip(1);
  }

  private Path log(String... lines) throws IOException {
    return Files.setLastModifiedTime(
        write("a.log", lines), FileTime.from(Instant.parse("2026-12-01T18:00:00Z")));
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void eachLayoutGivesItsTimeAndLevelAndKeepsItsOwnTrace(String row) throws IOException {
    String[] parts = row.split(" +", 3);
    String time = parts[0].equals("null") ? "null" : "2026-12-01T" + parts[0] + "Z";
    Run run = Run.show("A", log(parts[2]));
    assertThat(run.column("timestamp", "level")).containsExactly(time + " " + parts[1]);
    assertThat(run.column("message").get(0)).endsWith("A paid");
    assertThat(Run.show("A", log("\ufeff=== Till 1.0 ===\r", "\r", parts[2] + "\r", "\r")))
        .isEqualTo(run);
    assertThat(Run.show("ours", log(OURS, parts[2], EXCEPTION, FRAME)).column("stackTrace"))
        .containsExactly("null");
  }

  @ParameterizedTest
  @ValueSource(strings = {"theirs failed", " WARN theirs", "Exception in thread \"theirs\" x.Y"})
  void aLineOfAnyOtherLayoutIsNoContinuation(String theirs) throws IOException {
    Path log = log(OURS, theirs, EXCEPTION, FRAME);
    assertThat(Run.show("ours", log).column("stackTrace")).containsExactly("null");
    assertThat(Run.show("theirs", log).column("stackTrace").get(0)).endsWith(FRAME);
  }

  @Test
  void aSecondTraceIsNotOurs() throws IOException {
    Path log = log(OURS, EXCEPTION, FRAME, "java.io.IOException: theirs", FRAME);
    assertThat(Run.show("ours", log).column("stackTrace"))
        .containsExactly(EXCEPTION + "\n" + FRAME);
  }

  @Test
  void aDateInAMessageStaysThere() throws IOException {
    assertThat(Run.show("A", log("ERROR:till:A expired 2024-02-29 23:59:59")).column("message"))
        .containsExactly("till:A expired 2024-02-29 23:59:59");
  }

  @Test
  void aMessageOnTheNextLineIsJoinedToItsHead() throws IOException {
    Path log =
        log(
            "Dec 01, 2026 3:00:00 PM shop.Till ring",
            "SEVERE: A paid",
            "fail: Shop.Till[0]",
            "      A left",
            "info: Shop.Till[0]",
            "      B came");
    assertThat(Run.show("A", log).column("timestamp", "level", "message"))
        .containsExactly(
            "2026-12-01T15:00:00.000Z ERROR shop.Till ring A paid",
            "null ERROR Shop.Till[0] A left");
  }

  @Test
  void syslogsHeadComesOffOneProgramsTraceAndOffJson() throws IOException {
    String till = "Dec  1 10:00:00 host till[7]: ";
    Path log =
        log(
            till + "ERROR A failed",
            till + EXCEPTION,
            till + FRAME,
            "Dec  1 10:00:00 host other[8]: " + FRAME,
            till + "{\"rid\":\"A\",\"level\":4}");
    assertThat(Run.show("A", log).column("level", "stackTrace"))
        .containsExactly("ERROR " + EXCEPTION + "\n" + FRAME, "WARN null");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\033[2K\033[36mtill-1  | \033[0m", "till | ", "till.1.x7f@node    | "})
  void aContainersNameIsTheService(String prefix) throws IOException {
    assertThat(Run.show("A", log(prefix + line(0, "A", "paid"))).column("service", "message"))
        .containsExactly("till paid");
  }

  @ParameterizedTest
  @CsvSource({
    "03/04/2026 10:00:00Z, --date-order, mdy, 2026-03-04T10",
    "03/04/05 10:00:00Z, --date-order, ymd, 2003-04-05T10",
    "2026-12-01 10:00:00 CST, --zone, Asia/Shanghai, 2026-12-01T02",
    "2026-12-01 10:00:00, --zone, +01:00, 2026-12-01T09",
    "Dec 31 10:00:00Z, --written, 2020-01-02, 2019-12-31T10",
    "10:00:00Z, --written, 2020-01-02, 2020-01-02T10"
  })
  void anAmbiguousTimeNamesTheFlagThatSettlesIt(String time, String flag, String value, String hour)
      throws IOException {
    Path log = log(time + " INFO A");
    assertThat(Run.of("show", "A", log).err()).contains(time, flag);
    Run settled = Run.of("show", "--json", flag, value, "A", log);
    assertThat(settled.err()).isEmpty();
    assertThat(settled.column("timestamp")).containsExactly(hour + ":00:00.000Z");
  }

  @Test
  void anEarlierDayPastTheTwelfthSettlesTheOrder() throws IOException {
    Run run = Run.show("A", log("02/28/2026 10:00:00 INFO B", "03/04/2026 10:00:00 INFO A"));
    assertThat(run.err()).isEmpty();
    assertThat(run.column("timestamp")).containsExactly("2026-03-04T10:00:00.000Z");
  }

  @Test
  void springBootsIdIsListedAndItsThreadIsNot() throws IOException {
    String head = "2026-12-01T10:00:00Z  INFO 7 --- [till] [nio-8080-exec-1] ";
    Path log = log(head + "[A] shop.Till : paid", head + "shop.Till : idle");
    assertThat(Run.of("list", "--json", log).column("requestId")).isEqualTo(List.of("A"));
  }
}
