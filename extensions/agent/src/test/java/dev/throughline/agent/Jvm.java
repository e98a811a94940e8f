package dev.throughline.agent;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs a program of {@code com.acme} in a JVM of its own. */
final class Jvm {
  static final String AGENT =
      "-javaagent:" + Path.of("target/throughline-agent.jar").toAbsolutePath();
  static final String OTEL =
      "-javaagent:" + Path.of("target/dependency/opentelemetry-javaagent.jar").toAbsolutePath();
  static final String ONLY_OURS = "-Dthroughline.only-packages=com.acme";
  static final String ADVICE = "Throughline agent: an untested library can get a wrong id";
  static final Path PROGRAMS = Path.of("target/test-classes").toAbsolutePath();

  private static final Path ROOT = Path.of("../..").toAbsolutePath().normalize();

  /** How a program ended. */
  record Run(int status, List<String> lines) {
    List<String> startingWith(String start) {
      return lines.stream().filter(line -> line.startsWith(start)).toList();
    }

    /** The lines that begin with an equals sign, without it. The program must have succeeded. */
    List<String> results() {
      assertThat(status).as(String.join("\n", lines)).isZero();
      return startingWith("= ").stream().map(line -> line.substring(2)).toList();
    }

    /** The agent's lines, but for the advice that every start without the setting prints. */
    List<String> fromAgent() {
      return startingWith("Throughline agent: ").stream()
          .filter(line -> !line.startsWith(ADVICE))
          .toList();
    }
  }

  private final List<String> command = new ArrayList<>();
  private final Map<String, String> variables = new HashMap<>();

  Jvm(String... options) {
    this(Path.of(System.getProperty("java.home")), options);
  }

  Jvm(Path jdk, String... options) {
    command.addAll(
        List.of(jdk.resolve("bin/java").toString(), "-XX:TieredStopAtLevel=1", "-Xmx512m"));
    if (List.of(options).contains(OTEL)) {
      Stream.of("traces", "metrics", "logs")
          .forEach(kind -> command.add("-Dotel." + kind + ".exporter=none"));
    }
    command.addAll(List.of(options));
  }

  /** This JDK, and each other of 17 or later in {@code /usr/lib/jvm}. */
  static List<Path> jdks() throws IOException {
    Set<Path> found =
        new LinkedHashSet<>(Set.of(Path.of(System.getProperty("java.home")).toRealPath()));
    for (File home :
        Objects.requireNonNullElse(new File("/usr/lib/jvm").listFiles(), new File[0])) {
      Path release = home.toPath().resolve("release");
      if (Files.exists(release)
          && Files.readString(release).matches("(?s).*JAVA_VERSION=\"(1[7-9]|2[0-5])\\b.*")) {
        found.add(home.toPath().toRealPath());
      }
    }
    return List.copyOf(found);
  }

  /** The tests' jars and folders whose paths match, but never the agent's own classes. */
  static List<Path> libraries(String pattern) {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(
            entry -> entry.matches(".*(" + pattern + ").*") && !entry.contains("extensions/agent/"))
        .map(Path::of)
        .toList();
  }

  /** Every library but ours. */
  static List<Path> others() {
    return libraries("\\.jar").stream()
        .filter(jar -> !jar.startsWith(ROOT) && !jar.toString().contains("/dev/throughline/"))
        .toList();
  }

  Jvm with(String variable, String value) {
    variables.put(variable, value);
    return this;
  }

  Run run(List<Path> libraries, String program, String... arguments) throws Exception {
    String path =
        Stream.concat(Stream.of(PROGRAMS), libraries.stream())
            .map(Path::toString)
            .collect(Collectors.joining(File.pathSeparator));
    return start(List.of("-cp", path, "com.acme." + program), arguments);
  }

  Run start(List<String> what, String... arguments) throws Exception {
    List<String> whole =
        Stream.of(command, what, List.of(arguments)).flatMap(List::stream).toList();
    Path output = Files.createTempFile(Path.of("target"), "jvm", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(whole).redirectErrorStream(true).redirectOutput(output.toFile());
    builder.environment().putAll(variables);
    Process process = builder.start();
    try {
      assertThat(process.waitFor(170, SECONDS)).as("It ended; see " + output).isTrue();
      return new Run(process.exitValue(), Files.readAllLines(output));
    } finally {
      process.destroyForcibly();
    }
  }
}
