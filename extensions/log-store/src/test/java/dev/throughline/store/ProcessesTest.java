package dev.throughline.store;

import static dev.throughline.fixtures.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.LoggerContext;
import dev.throughline.Trace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ProcessesTest extends StoreTest {
  @TempDir private Path scratch;
  private final List<Process> started = new ArrayList<>();

  @AfterEach
  void endProcesses() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }

  @Test
  void severalProcessesCreateAndWriteOneFileAndACleanExitLosesNothing() throws Exception {
    for (String id : List.of("A", "B", "late")) {
      start(List.of(), id, 10_000);
    }
    for (Process process : started) {
      assertThat(outputOf(process)).isEqualTo("lost 0\n");
    }
    for (String id : List.of("A", "B", "late")) {
      assertThat(messages(id))
          .isEqualTo(Stream.concat(numbers(10_000), Stream.of("goodbye")).toList());
      assertThat(request(id).mayBeIncomplete()).isFalse();
    }
  }

  @Test
  void afterAKillTheFileOpensWithEveryCommittedBatch() throws Exception {
    Process process = start(List.of(), "A", 2_000_000);
    int committed =
        await().ignoreExceptions().until(() -> messages("A").size(), lines -> lines > 10_000);
    assertThat(process.destroyForcibly().waitFor()).isNotZero();

    List<String> found = messages("A");
    assertThat(found)
        .hasSizeGreaterThanOrEqualTo(committed)
        .isEqualTo(numbers(found.size()).toList());
    LoggerContext next = service();
    Trace.runWithId("B", () -> next.getLogger("shop").info("b"));
    next.stop();
    assertThat(messages("B")).containsExactly("b");
    try (Connection db = jdbc()) {
      assertThat(Sql.number(db, "SELECT integrity_check = 'ok' FROM pragma_integrity_check"))
          .isOne();
      assertThat(Sql.number(db, "SELECT journal_mode = 'wal' FROM pragma_journal_mode")).isOne();
    }
  }

  @Test
  @EnabledOnOs(
      value = {OS.LINUX, OS.MAC},
      disabledReason = "Run on Linux or macOS")
  void aStoreThatIsDeletedWhileAnotherProcessHasItOpenIsMadeAgain() throws Exception {
    Process other = start(List.of(), "idle", 100);
    await().ignoreExceptions().until(() -> messages("idle").size() == 100);
    Files.delete(file);
    LoggerContext service = service();
    Trace.runWithId("B", () -> service.getLogger("shop").info("b"));
    await().until(() -> appenderOf(service).queued() == 0);
    other.getOutputStream().close();

    assertThat(outputOf(other)).isEqualTo("lost 0\n");
    assertThat(messages("B")).containsExactly("b");
    assertThat(messages("idle")).containsExactly("goodbye");
    assertThat(request("idle").mayBeIncomplete()).isTrue();
  }

  @Test
  void aForeignFileIsNamedAsTheApplicationStartsAndTheApplicationGoesOn() throws Exception {
    Files.writeString(file, "theirs");
    assertThat(outputOf(start(List.of(), "A", 1)))
        .contains("The log store is off. " + file + " is not a Throughline log store");
    assertThat(file).hasContent("theirs");
    assertThat(folder.toFile().list()).hasSize(1);
  }

  /** A limit on the size of files fails a write as a full disk does, and needs no root. */
  @Test
  @EnabledOnOs(
      value = {OS.LINUX, OS.MAC},
      disabledReason = "Run on Linux or macOS")
  void onAFullDiskEveryLineIsStoredOrCountedAndTheRequestSaysSo() throws Exception {
    String output =
        outputOf(start(List.of("bash", "-c", "ulimit -f 3000; exec \"$@\"", "-"), "A", 40_000));

    Matcher lost = Pattern.compile("lost (\\d+)").matcher(output);
    assertThat(lost.find()).as(output).isTrue();
    assertThat(output)
        .containsPattern("\\d+ lines or hops were not stored in .*logs.sqlite.*SQLITE_");
    assertThat(messages("A"))
        .isNotEmpty()
        .hasSize(40_001 - Integer.parseInt(lost.group(1)))
        .hasSizeLessThan(40_000);
    assertThat(
            Pattern.compile("(\\d+) lines or hops were not stored")
                .matcher(output)
                .results()
                .mapToInt(warning -> Integer.parseInt(warning.group(1)))
                .sum())
        .as("the losses that were warned of")
        .isEqualTo(Integer.parseInt(lost.group(1)));
    assertThat(request("A").mayBeIncomplete()).isTrue();
  }

  @Test
  void aPoolThatAHookAwaitsDoesNotWaitForTheDiskAndLosesNothing() throws Exception {
    assertThat(outputOf(start(Backlog.class, List.of(), "A", 20_000)))
        .isEqualTo("ran ahead of the disk: true\n");
    assertThat(messages("A")).isEqualTo(numbers(20_000).toList());
  }

  private Process start(List<String> shell, String id, int lines) throws IOException {
    return start(Application.class, shell, id, lines);
  }

  private Process start(Class<?> main, List<String> shell, String id, int lines)
      throws IOException {
    List<String> command = new ArrayList<>(shell);
    Collections.addAll(
        command,
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:TieredStopAtLevel=1",
        "--enable-native-access=ALL-UNNAMED",
        "-Djava.io.tmpdir=" + Files.createDirectory(scratch.resolve(id)),
        "-Dlogback.configurationFile=store-logback.xml",
        "-DLOG_STORE=" + file,
        "-cp",
        System.getProperty("java.class.path"),
        main.getName(),
        id,
        String.valueOf(lines));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    started.add(process);
    return process;
  }

  private static String outputOf(Process process) throws Exception {
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  private static Stream<String> numbers(int count) {
    return IntStream.range(0, count).mapToObj(String::valueOf);
  }
}
