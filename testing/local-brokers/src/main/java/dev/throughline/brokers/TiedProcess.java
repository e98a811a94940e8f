package dev.throughline.brokers;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A program that does not outlive this JVM, even when the JVM is killed outright. */
final class TiedProcess {
  /**
   * Becomes the program, beside a watcher that ends it when our end of its standard input closes.
   * Ctrl-C is ignored, so that the shutdown hook can stop things in order.
   */
  private static final String TIE =
      """
      trap '' INT
      exec 3<&0
      (read -r line <&3; kill $$) &
      exec "$@" </dev/null 3<&-
      """;

  private interface Condition {
    boolean holds() throws IOException;
  }

  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private final Process process;
  private final Path output;

  /** Starts the command in the folder of its output file. */
  TiedProcess(List<String> command, Map<String, String> environment, Path output)
      throws IOException {
    List<String> tied = new ArrayList<>(List.of("/bin/sh", "-c", TIE, "sh"));
    tied.addAll(command);
    var builder =
        new ProcessBuilder(tied).redirectErrorStream(true).redirectOutput(output.toFile());
    builder.directory(output.resolveSibling(".").toFile());
    builder.environment().clear();
    builder.environment().putAll(environment);
    this.process = builder.start();
    this.output = output;
  }

  void awaitPort(int port) throws IOException, InterruptedException {
    await(() -> Loopback.isListening(port), "port " + port + " stayed closed");
  }

  void awaitOutput(String text) throws IOException, InterruptedException {
    await(() -> output().contains(text), "it did not print \"" + text + "\"");
  }

  private void await(Condition condition, String otherwise)
      throws IOException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.holds()) {
      if (process.waitFor(50, TimeUnit.MILLISECONDS)) {
        throw new IOException("it exited with status " + process.exitValue() + lastOutput());
      }
      if (System.nanoTime() - deadline > 0) {
        throw new IOException(otherwise + " for " + PATIENCE.toSeconds() + " s" + lastOutput());
      }
    }
  }

  /** Lets the program save its state. */
  void stop() throws InterruptedException, TimeoutException {
    List<ProcessHandle> family = family();
    process.toHandle().destroy();
    process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    killAndAwait(family);
  }

  void kill() throws InterruptedException, TimeoutException {
    killAndAwait(family());
  }

  private List<ProcessHandle> family() {
    return process.isAlive() ? process.descendants().toList() : List.of();
  }

  private void killAndAwait(List<ProcessHandle> family)
      throws InterruptedException, TimeoutException {
    family.forEach(ProcessHandle::destroyForcibly);
    if (!process.destroyForcibly().waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      throw new TimeoutException("Process " + process.pid() + " is still running.");
    }
    // An orphan stays "alive" until init collects it, but by then it has no command any more.
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (family.stream().anyMatch(member -> member.info().command().isPresent())) {
      if (System.nanoTime() - deadline > 0) {
        throw new TimeoutException("Some of the processes " + family + " are still running.");
      }
      Thread.sleep(10);
    }
  }

  String output() throws IOException {
    return new String(Files.readAllBytes(output), StandardCharsets.UTF_8);
  }

  private String lastOutput() throws IOException {
    String text = output().strip();
    return ". Its output ends:\n" + text.substring(Math.max(0, text.length() - 4_000));
  }
}
