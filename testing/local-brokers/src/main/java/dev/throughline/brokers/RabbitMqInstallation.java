package dev.throughline.brokers;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the programs of an installed RabbitMQ. */
final class RabbitMqInstallation {
  private RabbitMqInstallation() {}

  static Optional<Path> server() {
    String named = System.getProperty("brokers.rabbitmq-server", "");
    if (!named.isBlank()) {
      return Optional.of(Path.of(named).toAbsolutePath()).filter(RabbitMqInstallation::isProgram);
    }
    // Debian's comes first: the one on its PATH is a wrapper that switches to the system's user.
    return find(
        "rabbitmq-server", "/usr/lib/rabbitmq/bin", "/opt/homebrew/sbin", "/usr/local/sbin");
  }

  static Path portMapper() {
    return find(
            "epmd",
            "/usr/lib/erlang/bin",
            "/opt/homebrew/opt/erlang/bin",
            "/usr/local/opt/erlang/bin")
        .orElseThrow(() -> new IllegalStateException("Put Erlang's epmd on the PATH."));
  }

  private static Optional<Path> find(String program, String... usualFolders) {
    String[] path = System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1);
    return Stream.concat(Arrays.stream(usualFolders), Arrays.stream(path))
        .filter(folder -> !folder.isEmpty())
        .map(folder -> Path.of(folder, program).toAbsolutePath())
        .filter(RabbitMqInstallation::isProgram)
        .findFirst();
  }

  private static boolean isProgram(Path file) {
    return Files.isRegularFile(file) && Files.isExecutable(file);
  }
}
