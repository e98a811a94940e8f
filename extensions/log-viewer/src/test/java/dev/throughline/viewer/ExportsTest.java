package dev.throughline.viewer;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The samples are written by hand in each format's shape, and all hold the same three events. */
class ExportsTest extends ViewerTest {
  static List<Path> samples() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/exports"))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void eachFormatGivesThisRequestsLinesHoweverItWasSaved(Path sample) throws IOException {
    String text = Files.readString(sample);
    List<String> forms =
        new ArrayList<>(
            List.of(
                text,
                "\ufeff" + text.replace("\n", "\r\n"),
                "Export of the post office\n\n" + text.replace("\n", "\n\n")));
    if (sample.toString().endsWith(".json")) {
      String indented = new ObjectMapper().readTree(text).toPrettyString();
      forms.add(indented);
      forms.add("A banner\r\n" + indented.replace("\n", "\r\n\r\n"));
    }
    for (String form : forms) {
      Path file = write("post.log", form);
      Run run = Run.show("r-7", file);
      assertThat(run.column("timestamp", "level", "message"))
          .as(form)
          .containsExactly(
              "2026-12-01T10:00:01.250Z INFO parcel weighed",
              "2026-12-01T10:00:03.250Z ERROR label refused");
      assertThat(run.out()).doesNotContain("neighbour");
      assertThat(run.err()).isEmpty();
      assertThat(Run.of("list", "--json", file).column("requestId", "failed"))
          .containsExactly("r-70 false", "r-7 true");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "_requestId, 1",
    "REQUEST-ID, 1",
    "http_x_correlation_id, 1",
    "X-B3-TraceId, 1",
    "dd.trace_id, 1",
    "awsRequestId, 1",
    "parentRequestId, 0",
    "original_request_id, 0",
    "operationId, 0",
    "grid, 0"
  })
  void anIdKeyIsKnownInAnySpellingButNotAsAnothersId(String key, int lines) throws IOException {
    assertThat(Run.show("A", write("a.log", "{\"" + key + "\":\"A\"}")).json()).hasSize(lines);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          job.ticket | {"msg":"x","job":{"ticket":"A"}}
          msg        | {"msg":"working on A"}
          ticket     | level=info rid=B ticket=A
          """)
  void anIdUnderAnotherKeyIsPointedOutWithAFlagThatWorks(String key, String line)
      throws IOException {
    Path log = write("a.log", line);
    assertThat(Run.show("A", log).err()).contains("add --key " + key);
    Run again = Run.show("A", log, "--key", key);
    assertThat(again.json()).hasSize(1);
    assertThat(again.err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"[%s]", "[\n%s\n]", "{\"hits\":{\"hits\":[%s]}}", "{\"found\": [\n%s\n]}"})
  void aDocumentOfAnySizeIsReadAndOnlyAnEventCanBeTooLong(String envelope) throws IOException {
    String events =
        IntStream.range(0, 20_000)
            .mapToObj(
                i -> line(i, i % 2 == 0 ? "A" : "B", "é".repeat(i == 9_999 ? 600_000 : 20) + i))
            .collect(Collectors.joining(envelope.contains("\n") ? ",\n  " : ","));
    Run run = Run.show("A", write("big.json", envelope.formatted(events)));
    assertThat(run.column("message")).hasSize(10_000).doesNotHaveDuplicates();
    assertThat(run.err()).contains("1 line skipped, being over 1 MiB").hasLineCount(1);
  }

  @Test
  void anEnvelopeThatIsCutOffGivesItsWholeEventsAndTheNextLineIsRead() throws IOException {
    Run run =
        Run.show(
            "A",
            write(
                "a.json",
                "{",
                " \"events\": [",
                "  " + line(1, "A", "whole") + ",",
                "  {\"rid\": \"A\",",
                line(2, "A", "next")));
    assertThat(run.column("message")).containsExactly("whole", "next");
    assertThat(run.err()).contains("cut off");
  }

  @Test
  void aBatchWithATimeAndAnIdOfItsOwnIsStillTakenApart() throws IOException {
    String batch = "{\"requestId\":\"upload\",\"time\":1796119200,\"items\":[%s,%s]}";
    Path log = write("a.log", batch.formatted(line(1, "A", "ours"), line(2, "B", "theirs")));
    assertThat(Run.show("A", log).column("message", "fields")).containsExactly("ours ");
  }

  @Test
  void anEventWithAListOfItsOwnStaysOneEvent() throws IOException {
    Path log = write("a.log", line(1, "A", "sent", "'events':[{'time':1,'msg':'step'}]"));
    assertThat(Run.show("A", log).column("message")).containsExactly("sent");
  }

  @Test
  void aTableMayHaveATitleSemicolonsAndCellsOfSeveralLines() throws IOException {
    Run run =
        Run.show(
            "A",
            write(
                "a.csv",
                "Yesterday's errors;;;",
                "Date;Time;Message;Correlation ID",
                "2026-12-01;10:00:01;\"one; \"\"two\"\"",
                "{\"\"three\"\"}\";A",
                "2026-12-01;10:00:02;about A;B",
                "2026-12-01;10:00:03;\"never closed;A"));
    assertThat(run.column("timestamp", "message"))
        .containsExactly("2026-12-01T10:00:01.000Z one; \"two\"\n{\"three\"}");
    assertThat(run.err()).contains("does not close (line 6)");
  }
}
