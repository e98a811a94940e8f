package dev.throughline.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.FileAppender;
import dev.throughline.logging.JsonLineEncoder;
import java.nio.file.Files;
import java.nio.file.Path;

/** The whole {@code show} command against jq, which is told the one key that holds the id. */
final class ShowSpeed {
  private static final String JAR = "../../extensions/log-viewer/target/throughline.jar";

  private ShowSpeed() {}

  static Paired.Ratio measure(Path folder) throws Exception {
    Path log = folder.resolve("app.log");
    try (Traffic traffic = new Traffic(context -> appender(context, log))) {
      while (Files.size(log) < 1_000_000_000) {
        traffic.send(1000);
      }
    }
    String id = Traffic.idOf(300_000);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return Paired.compare(
        4,
        () -> run("jq", "-c", "--arg", "id", id, "select(.requestId == $id)", log.toString()),
        () -> run(java, "-Xmx128m", "-jar", JAR, "show", "--json", id, log.toString()));
  }

  private static FileAppender<ILoggingEvent> appender(LoggerContext context, Path log) {
    JsonLineEncoder encoder = new JsonLineEncoder();
    encoder.setContext(context);
    encoder.start();
    FileAppender<ILoggingEvent> file = new FileAppender<>();
    file.setFile(log.toString());
    file.setEncoder(encoder);
    file.setImmediateFlush(false);
    return file;
  }

  private static void run(String... command) throws Exception {
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    long lines = process.inputReader(UTF_8).lines().count();
    if (process.waitFor() != 0 || lines != Traffic.LINES) {
      throw new IllegalStateException(command[0] + " failed, or printed " + lines + " lines");
    }
  }
}
