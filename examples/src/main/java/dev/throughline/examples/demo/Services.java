package dev.throughline.examples.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Runs each service in a JVM of its own, and copies its output to the transcript. */
final class Services implements AutoCloseable {
  private final Transcript transcript;
  private final Map<String, String> commonEnvironment;
  private final List<Process> processes = new ArrayList<>();
  private boolean closed;

  Services(Transcript transcript, Map<String, String> commonEnvironment) {
    this.transcript = transcript;
    this.commonEnvironment = commonEnvironment;
    Runtime.getRuntime().addShutdownHook(new Thread(this::close, "stop-services"));
  }

  synchronized void start(Class<?> service, Map<String, String> environment) throws IOException {
    if (closed) {
      throw new IllegalStateException("The demo is stopping.");
    }
    var builder = new ProcessBuilder(command(service)).redirectErrorStream(true);
    builder.environment().putAll(commonEnvironment);
    builder.environment().putAll(environment);
    builder.environment().put("SERVICE_NAME", nameOf(service));
    Process process = builder.start();
    processes.add(process);

    var reader =
        new Thread(() -> copyOutput(nameOf(service), process), nameOf(service) + "-output");
    reader.setDaemon(true);
    reader.start();
  }

  /** Returns the message with which the service reported that it is ready. */
  String awaitReady(Class<?> service) throws InterruptedException {
    String name = nameOf(service);
    if (!transcript.await(Duration.ofSeconds(60), lines -> readyMessage(name, lines).isPresent())) {
      throw new IllegalStateException(name + " was not ready within a minute.");
    }
    return readyMessage(name, transcript.lines()).orElseThrow();
  }

  int awaitPort(Class<?> service) throws InterruptedException {
    String message = awaitReady(service);
    return Integer.parseInt(message.substring(message.lastIndexOf(' ') + 1));
  }

  /** A service exits when its input ends, having written its last lines to the store. */
  @Override
  public synchronized void close() {
    closed = true;
    for (Process process : processes) {
      try {
        process.getOutputStream().close();
      } catch (IOException e) {
        // It has ended already.
      }
    }
    for (Process process : processes) {
      process.onExit().completeOnTimeout(process, 60, TimeUnit.SECONDS).join();
      process.destroyForcibly().onExit().join();
    }
  }

  private void copyOutput(String service, Process process) {
    try (BufferedReader output = process.inputReader(UTF_8)) {
      output.lines().forEach(text -> transcript.add(LogLine.parse(service, text)));
    } catch (IOException | UncheckedIOException e) {
      // Ending a process closes its output under the reader.
    }
    transcript.ended(service);
  }

  private static List<String> command(Class<?> service) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // For a quick start, and no files left behind.
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-Xmx128m"));
    if (Runtime.version().feature() >= 24) {
      // These JVMs would warn about Netty and Protobuf.
      command.addAll(
          List.of("--enable-native-access=ALL-UNNAMED", "--sun-misc-unsafe-memory-access=allow"));
    }
    command.addAll(
        List.of(
            "-Dlogback.configurationFile=demo-logback.xml",
            "-cp",
            System.getProperty("java.class.path"),
            ServiceLauncher.class.getName(),
            service.getName()));
    return command;
  }

  private static Optional<String> readyMessage(String service, List<LogLine> lines) {
    return lines.stream()
        .filter(line -> line.service().equals(service))
        .map(LogLine::message)
        .filter(message -> message.startsWith("ready"))
        .findFirst();
  }

  private static String nameOf(Class<?> service) {
    return service.getSimpleName().toLowerCase(Locale.ROOT);
  }
}
