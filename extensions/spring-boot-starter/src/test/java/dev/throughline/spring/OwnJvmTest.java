package dev.throughline.spring;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import java.io.File;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;

/** Applications with Boot's own logging, and only some of the test class path. */
class OwnJvmTest {
  private static final String PLAIN =
      "spring-(boot|boot-autoconfigure|core|jcl|beans|context|aop|expression)-\\d|jspecify|logback|slf4j|commons-logging|snakeyaml|jakarta.annotation|micrometer-(observation|commons)|context-propagation";
  private static final String WEB =
      PLAIN
          + "|spring-(web|webmvc)-\\d|spring-boot-(web-server|servlet|tomcat|webmvc|http-converter|jackson)-\\d|tomcat|jackson";

  private static final String LOG4J = PLAIN + "|log4j-api|log4j-core";

  @TempDir Path folder;

  /** Logs one line: in a web request if there is a server, and else in a scope. */
  @EnableAutoConfiguration
  public static class Main {
    public static void main(String[] args) throws Exception {
      try (var context = SpringApplication.run(Main.class, args)) {
        String port = context.getEnvironment().getProperty("local.server.port");
        if (port == null) {
          Trace.runWithId("abc-1", () -> LoggerFactory.getLogger(Main.class).info("hello"));
          return;
        }
        HttpRequest request =
            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/missing"))
                .header("x-request-id", "abc-1")
                .build();
        System.out.println(
            HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body());
      }
    }
  }

  private String run(String jars, String yaml, String... args) throws Exception {
    Pattern kept = Pattern.compile(jars);
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !entry.contains("fixtures") && !entry.contains("spring-grpc"))
            .filter(
                entry ->
                    entry.contains("target")
                        || entry.contains("throughline")
                        || kept.matcher(Path.of(entry).getFileName().toString()).find())
            .flatMap(entry -> jars.contains("log4j-api") ? onLog4j(entry, kept) : Stream.of(entry))
            .collect(Collectors.joining(File.pathSeparator));
    Files.writeString(folder.resolve("application.yml"), yaml);
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                Main.class.getName(),
                "--server.address=127.0.0.1",
                "--server.port=0",
                "--spring.grpc.server.enabled=false"));
    command.addAll(List.of(args));
    Path output = folder.resolve("output");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(process.waitFor(120, SECONDS)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    return Files.readString(output) + "exit " + process.exitValue();
  }

  @Test
  void withNoWebStackItStartsCleanlyAndTheIdIsOnBootsLine() throws Exception {
    assertThat(
            run(
                PLAIN,
                "throughline:\n  mdc-key: rid\n  also-read: [b3, cf-ray]\n  kafka.enabled: false\n"))
        .containsPattern("INFO .* \\[abc-1] .*: hello")
        .doesNotContain("WARN")
        .endsWith("exit 0");
  }

  @Test
  void withOnlyTheWebStarterItStartsCleanly() throws Exception {
    assertThat(run(WEB, ""))
        .contains("\"requestId\":\"abc-1\"")
        .doesNotContain("WARN ")
        .endsWith("exit 0");
  }

  @Test
  void structuredLogsHaveTheIdAndAMisspelledKeyIsNamed() throws Exception {
    assertThat(run(PLAIN, "throughline.heder: x", "--logging.structured.format.console=logstash"))
        .containsPattern("\"message\":\"hello\".*\"requestId\":\"abc-1\"")
        .contains("the nearest is throughline.header");
  }

  @Test
  void theUsersOwnPatternIsLeftAlone() throws Exception {
    assertThat(run(PLAIN, "logging.pattern.correlation: 'own '"))
        .containsPattern("own .*: hello")
        .doesNotContain("abc-1");
  }

  @Test
  void aPropertyTurnsOnEachOptionalModule() throws Exception {
    String yaml =
        "spring.application.name: shop\nthroughline:\n  request-logging.enabled: true\n  error-codes.enabled: true\n";
    assertThat(run(WEB + "|logstash", yaml))
        .contains("\"errorCode\":4000402,\"requestId\":\"abc-1\"")
        .containsPattern(
            "\"message\":\"GET /missing 404\",\"service\":\"shop\".*\"requestId\":\"abc-1\"");
  }

  /** The build fetches Log4j2's other jars, but keeps them off the class path. */
  private static Stream<String> onLog4j(String entry, Pattern kept) {
    String name = Path.of(entry).getFileName().toString();
    if (name.startsWith("log4j-api")) {
      return Stream.of("log4j-api", "log4j-core", "log4j-slf4j2-impl", "log4j-layout-template-json")
          .filter(jar -> kept.matcher(jar).find())
          .map(jar -> entry.replace("log4j-api", jar));
    }
    return name.matches("(logback|log4j-to|jul-to).*") ? Stream.empty() : Stream.of(entry);
  }

  @Test
  void onLog4j2TheLinesAreJson() throws Exception {
    String yaml = "spring.application.name: shop\nthroughline.request-logging.enabled: true\n";
    assertThat(run(LOG4J + "|log4j-layout", yaml))
        .containsPattern("\"message\":\"hello\",\"service\":\"shop\".*\"requestId\":\"abc-1\"")
        .endsWith("exit 0");
  }

  @Test
  void onLog4j2WithoutItsJsonLayoutBootsLinesStay() throws Exception {
    assertThat(run(LOG4J, "throughline.request-logging.enabled: true"))
        .containsPattern("INFO .* \\[abc-1] .*: hello")
        .contains("Log lines are neither JSON nor masked");
  }

  @Test
  void onLog4j2TheStoreIsRefused() throws Exception {
    assertThat(run(LOG4J, "throughline.log-store.enabled: true"))
        .contains("APPLICATION FAILED TO START", "The log store needs Logback")
        .endsWith("exit 1");
  }

  @Test
  void aBadSettingGivesBootsFailureReport() throws Exception {
    assertThat(run(PLAIN, "throughline.trust-inbound: perhaps"))
        .contains("APPLICATION FAILED TO START", "'throughline.trust-inbound'", "true or false")
        .endsWith("exit 1");
  }

  @Test
  void besideMicrometerTracingBothIdsAreOnTheLine() throws Exception {
    assertThat(
            run(
                WEB + "|micrometer|brave|zipkin|actuator|aopalliance|HdrHistogram",
                "logging.level.org.springframework.web.servlet: debug"))
        .containsPattern("\\[abc-1] \\[[0-9a-f]{32}-[0-9a-f]{16}] .*GET \"/missing\"");
  }
}
