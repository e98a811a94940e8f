package dev.throughline.brokers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a server in a temporary folder, and removes both on close or when the JVM exits. */
final class Lifecycle {
  private final Server server;
  private final Thread shutdownHook = new Thread(this::release, "local-brokers-shutdown");
  private @Nullable Path folder;

  Lifecycle(Server server) {
    this.server = server;
  }

  /** Returns the address. The lock makes a Ctrl-C during the start wait, and then clean up. */
  synchronized String start() {
    Runtime.getRuntime().addShutdownHook(shutdownHook);
    try {
      folder = Files.createTempDirectory("throughline-broker-");
      String address = server.start(folder);
      System.out.println("Using " + server.name());
      return address;
    } catch (Exception | LinkageError e) {
      throw closeAfter(e);
    }
  }

  boolean canRestart() {
    return server.canRestart();
  }

  synchronized void restart() {
    if (!canRestart()) {
      throw new UnsupportedOperationException(server.name() + " cannot be restarted from here.");
    }
    if (folder == null) {
      throw new IllegalStateException(server.name() + " is closed.");
    }
    try {
      server.stop();
      server.start(folder);
    } catch (Exception e) {
      throw closeAfter(e);
    }
  }

  void close() {
    try {
      release();
    } finally {
      try {
        Runtime.getRuntime().removeShutdownHook(shutdownHook);
      } catch (IllegalStateException exiting) {
        // The hook runs anyway, and finds nothing to do.
      }
    }
  }

  private IllegalStateException closeAfter(Throwable cause) {
    String reason = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
    var failure = new IllegalStateException(server.name() + " did not start: " + reason, cause);
    try {
      close();
    } catch (RuntimeException e) {
      failure.addSuppressed(e);
    }
    if (cause instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    return failure;
  }

  private synchronized void release() {
    Path used = folder;
    if (used == null) {
      return;
    }
    folder = null;
    // A test that timed out closes its broker on an interrupted thread.
    boolean interrupted = Thread.interrupted();
    try {
      server.discard();
    } catch (Exception e) {
      throw new IllegalStateException(server.name() + " did not stop.", e);
    } finally {
      delete(used);
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static void delete(Path folder) {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(path);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
