package dev.throughline.viewer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The runnable jar, in a JVM of its own. */
final class Jar implements AutoCloseable {
  final Process process;

  Jar(List<String> javaOptions, Object... args) throws IOException {
    process = new ProcessBuilder(command(javaOptions, args)).start();
  }

  static List<String> command(List<String> javaOptions, Object... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(javaOptions);
    command.addAll(List.of("-jar", "target/throughline.jar"));
    Stream.of(args).map(String::valueOf).forEach(command::add);
    return command;
  }

  static Jar serve(Object... args) throws IOException {
    return new Jar(
        List.of(), Stream.concat(Stream.of("serve", "--port=0"), Stream.of(args)).toArray());
  }

  /** The address that {@code serve} prints. Ask once. */
  URI address() throws IOException {
    String line = process.inputReader(UTF_8).readLine();
    assertThat(line).startsWith("Serving http://127.0.0.1:");
    return URI.create(line.substring("Serving ".length()));
  }

  Run finish() throws Exception {
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out, err);
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
