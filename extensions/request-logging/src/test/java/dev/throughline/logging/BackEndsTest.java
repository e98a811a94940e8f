package dev.throughline.logging;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.throughline.Carrier;
import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.Trace;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.config.Configurator;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** One application, in a JVM that has only one of the back ends. */
class BackEndsTest {
  @TempDir Path folder;

  static final class Shop {
    private Shop() {}

    public static void main(String[] args) {
      boolean log4j = args[0].startsWith("log4j2");
      Logger log = LoggerFactory.getLogger("shop");
      Trace.addHopListener(new AccessLog());
      Hop hop = Propagator.of("map", Carrier.forMap()).receive(Map.of("x-request-id", "A"), "buy");
      hop.run(
          () ->
              log.atWarn()
                  .addKeyValue("token", "hunter2")
                  .addKeyValue("level", "gold")
                  .setCause(new IllegalStateException("secret=hunter2"))
                  .log("password=hunter2"));

      LevelOverrides.set(LevelOverride.to(Level.DEBUG).forField("requestId", "B"));
      if (log4j) {
        Configurator.reconfigure();
      }
      for (String id : List.of("B", "C")) {
        try (Scope scope = Trace.open(id)) {
          log.debug("plain");
          log.debug("with {}", "argument");
          log.atDebug().log("fluent");
          log.trace("too fine");
        }
      }
      LevelOverrides.clear();
      Trace.runWithId("B", () -> log.debug("cleared"));
      if (log4j) {
        LogManager.shutdown();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"logback", "log4j2", "log4j2-async"})
  void linesAreTheSame(String backEnd) throws Exception {
    List<JsonNode> lines = run(backEnd).stream().map(Console::parse).toList();

    assertThat(lines)
        .extracting(line -> line.path("requestId").asText() + " " + line.path("message").asText())
        .containsExactly("A password=***", "A buy OK", "B plain", "B with argument", "B fluent");
    JsonNode warning = lines.get(0);
    assertThat(warning.toString()).doesNotContain("hunter2");
    assertThat(warning.fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder(
            "timestamp level logger message service thread requestId token _level stackTrace"
                .split(" ", -1));
    assertThat(Instant.parse(warning.path("timestamp").asText())).isBefore(Instant.now());
    assertThat(warning.path("level").asText()).isEqualTo("WARN");
    assertThat(warning.path("service").asText()).isEqualTo("orders");
    assertThat(lines.get(1).path("transport").asText()).isEqualTo("map");
    assertThat(lines.get(1).path("latencyMs").isNumber()).isTrue();
  }

  private List<String> run(String backEnd) throws Exception {
    boolean logback = backEnd.equals("logback");
    List<String> jars = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      String name = Path.of(entry).getFileName().toString();
      if (!entry.contains("fixtures") && !name.startsWith(logback ? "log4j-" : "logback-")) {
        jars.add(entry);
      }
      // The build fetches this binding, but keeps it off the class path of the other tests.
      if (!logback && name.startsWith("log4j-core")) {
        jars.add(entry.replace("log4j-core", "log4j-slf4j2-impl"));
      }
    }
    Path xml =
        Files.writeString(
            folder.resolve("logback.xml"),
            "<configuration><include resource='dev/throughline/logging/json-console.xml'/>"
                + "</configuration>");
    String selector =
        backEnd.endsWith("async")
            ? "async.AsyncLoggerContextSelector"
            : "selector.ClassLoaderContextSelector";
    Path output = folder.resolve("output");
    Process process =
        new ProcessBuilder(
                Stream.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-DSERVICE_NAME=orders",
                        "-Dlogback.configurationFile=" + xml,
                        "-Dlog4j2.configurationFile=dev/throughline/logging/log4j2-json-console.xml",
                        "-Dlog4j2.contextSelector=org.apache.logging.log4j.core." + selector,
                        "-cp",
                        String.join(File.pathSeparator, jars),
                        Shop.class.getName(),
                        backEnd)
                    .toList())
            .redirectError(folder.resolve("errors").toFile())
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(process.waitFor(120, SECONDS)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(process.exitValue()).as(Files.readString(folder.resolve("errors"))).isZero();
    return Files.readAllLines(output);
  }
}
