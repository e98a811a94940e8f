package dev.throughline.examples.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

// Reading a process's output cannot be interrupted, so the time limit needs its own thread.
@Timeout(value = 360, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DemoTest {
  @TempDir private Path temporary;
  @TempDir private Path kept;
  private final List<String> output = new ArrayList<>();

  @Test
  void passesAndShowsNothingButTheServices() throws Exception {
    assertThat(runDemo(Map.of())).as("exit status after %s", output).isZero();
    assertThat(output)
        .contains("OK: all 19 lines of 4 requests have the right id.")
        .anyMatch(
            line -> line.matches(".* billing +ERROR \\[.{36}] 5020801 card declined for piano"))
        .noneMatch(
            line -> line.contains(" WARN ") || line.contains("Exception") || line.contains("\033"));

    List<String> commands = output.subList(output.size() - 2, output.size());
    Process show = shell(commands.get(0));
    String shown = new String(show.getInputStream().readAllBytes(), UTF_8);
    assertThat(show.waitFor()).as(shown).isZero();
    assertThat(shown)
        .containsPattern("(?s)gateway +http .*orders +grpc .*billing +kafka ")
        .containsPattern("billing +#3 +ERROR 5020801 card declined for piano");
    Process serve = shell(commands.get(1) + " --port 0");
    try (var page =
        URI.create(serve.inputReader(UTF_8).readLine().replace("Serving ", "") + "api/requests")
            .toURL()
            .openStream()) {
      assertThat(new String(page.readAllBytes(), UTF_8)).contains("my-own-id-42");
    } finally {
      serve.destroy();
      serve.waitFor();
    }
  }

  @Test
  void failsWhenTheHopsLoseTheId() throws Exception {
    assertThat(runDemo(Map.of("THROUGHLINE_TRUST_INBOUND", "false"))).isEqualTo(1);
    assertThat(output).anyMatch(line -> line.startsWith("FAILED lamp: notifier logged the id"));
  }

  private static Process shell(String command) throws IOException {
    return new ProcessBuilder("sh", "-c", "exec " + command).redirectErrorStream(true).start();
  }

  /** Returns the exit status, having checked that no process and no file is left. */
  private int runDemo(Map<String, String> environment) throws Exception {
    var builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "--enable-native-access=ALL-UNNAMED",
            "-Dsun.misc.unsafe.memory.access=allow",
            "-Djava.io.tmpdir=" + temporary,
            "-Dbrokers=" + System.getProperty("brokers", ""),
            "-Dbrokers.rabbitmq-server=" + System.getProperty("brokers.rabbitmq-server", ""),
            "-Dstore=" + kept.resolve("it's a store.sqlite"),
            "-cp",
            System.getProperty("java.class.path"),
            Demo.class.getName());
    builder.environment().putAll(environment);
    Process demo = builder.redirectErrorStream(true).start();
    Set<ProcessHandle> started = new HashSet<>();
    try (BufferedReader reader = demo.inputReader(UTF_8)) {
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        output.add(line);
        if (line.startsWith("Sending")) {
          demo.descendants().forEach(started::add);
        }
      }
      int status = demo.waitFor();
      assertThat(started).as("processes behind %s", output).hasSizeGreaterThanOrEqualTo(4);
      assertThat(started.stream().flatMap(process -> process.info().command().stream())).isEmpty();
      assertThat(temporary).isEmptyDirectory();
      return status;
    } finally {
      demo.destroy();
    }
  }
}
