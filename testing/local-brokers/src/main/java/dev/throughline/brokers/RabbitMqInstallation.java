package dev.throughline.brokers;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the programs of an installed RabbitMQ. */
final class RabbitMqInstallation {
  private RabbitMqInstallation() {}

  static Optional<Path> server() {
    String named = System.getProperty("brokers.rabbitmq-server", "");
    if (!named.isBlank()) {
      return Optional.of(Path.of(named).toAbsolutePath()).filter(RabbitMqInstallation::isProgram);
    }
    // In these two, Debian has a wrapper that switches to the system's user.
    Stream<String> path = path().filter(folder -> !Set.of("/usr/sbin", "/sbin").contains(folder));
    return find(
        "rabbitmq-server",
        Stream.concat(
            path,
            Stream.of(
                "/usr/lib/rabbitmq/bin", "/opt/homebrew/sbin", "/usr/local/sbin", "/usr/sbin")));
  }

  /** The one beside the server comes first: conda-forge's RabbitMQ has an Erlang of its own. */
  static Path portMapper(Path server) {
    Stream<String> usual =
        Stream.of(
            server.resolveSibling(".").toString(),
            "/usr/lib/erlang/bin",
            "/opt/homebrew/opt/erlang/bin",
            "/usr/local/opt/erlang/bin");
    return find("epmd", Stream.concat(usual, path()))
        .orElseThrow(() -> new IllegalStateException("Put Erlang's epmd on the PATH."));
  }

  private static Stream<String> path() {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1));
  }

  private static Optional<Path> find(String program, Stream<String> folders) {
    return folders
        .filter(folder -> !folder.isEmpty())
        .map(folder -> Path.of(folder, program).toAbsolutePath())
        .filter(RabbitMqInstallation::isProgram)
        .findFirst();
  }

  private static boolean isProgram(Path file) {
    return Files.isRegularFile(file) && Files.isExecutable(file);
  }
}
