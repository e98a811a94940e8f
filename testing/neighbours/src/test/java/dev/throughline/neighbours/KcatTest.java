package dev.throughline.neighbours;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.brokers.KafkaBroker;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A client in another language takes part with nothing but a header. */
class KcatTest {
  @TempDir private Path folder;
  @AutoClose private KafkaLink link;

  @BeforeEach
  void connect() throws Exception {
    assumeTrue(
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(directory -> Files.isExecutable(Path.of(directory, "kcat"))),
        "Install kcat (apt-get install kcat)");
    link = KafkaLink.withOurs(Map.of("throughline.fields", "city"));
  }

  @Test
  void aRecordThatKcatWroteGivesItsId() throws Exception {
    kcat("body\n", "-P", "-H", "X-Request-ID=abc-1", "-H", "baggage=city=K%C3%B6ln");

    TraceContext received = link.receive().ours();
    assertThat(received.id()).isEqualTo("abc-1");
    assertThat(received.get("city")).isEqualTo("Köln");
  }

  @Test
  void kcatReadsOurHeadersAsPlainText() throws Exception {
    try (Scope scope = Trace.open("abc-1")) {
      Trace.put("city", "Köln");
      link.send();
    }

    assertThat(kcat("", "-C", "-o", "beginning", "-c", "1", "-f", "%h"))
        .isEqualTo("x-request-id=abc-1,baggage=city=K%C3%B6ln");
  }

  private String kcat(String input, String... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of("kcat", "-b", KafkaBroker.shared().bootstrapServers(), "-t", link.topic));
    command.addAll(List.of(arguments));
    Path output = folder.resolve("output");
    Path errors = folder.resolve("errors");
    Process process =
        new ProcessBuilder(command)
            .redirectInput(Files.writeString(folder.resolve("input"), input).toFile())
            .redirectOutput(output.toFile())
            .redirectError(errors.toFile())
            .start();
    try {
      boolean succeeded = process.waitFor(60, SECONDS) && process.exitValue() == 0;
      assertThat(succeeded).as("kcat succeeded: %s", Files.readString(errors)).isTrue();
      return Files.readString(output);
    } finally {
      process.destroyForcibly();
    }
  }
}
