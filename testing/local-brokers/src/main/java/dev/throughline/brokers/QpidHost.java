package dev.throughline.brokers;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.qpid.server.SystemLauncher;
import org.apache.qpid.server.SystemLauncherListener;
import org.jspecify.annotations.Nullable;

/** Qpid Broker-J, speaking AMQP 0-9-1 from memory. Loaded by {@link IsolatedServer} only. */
final class QpidHost implements Callable<String>, AutoCloseable {
  private final Path folder;
  private final int port;
  private final SystemLauncher launcher;
  private @Nullable RuntimeException failure;

  QpidHost(Path folder, List<Integer> ports) {
    this.folder = folder;
    this.port = ports.get(0);
    // The launcher tells only its listener of a failed start.
    this.launcher =
        new SystemLauncher(
            new SystemLauncherListener.DefaultSystemLauncherListener() {
              @Override
              public void errorOnStartup(RuntimeException e) {
                failure = e;
              }
            });
  }

  @Override
  public String call() throws Exception {
    Path configuration = folder.resolve("qpid.json");
    try (InputStream in = QpidHost.class.getResourceAsStream("qpid.json")) {
      Files.copy(in, configuration, StandardCopyOption.REPLACE_EXISTING);
    }
    // The default is a classpath: URL, whose handler the JDK cannot find in an isolated loader.
    Path noProperties = Files.writeString(folder.resolve("system.properties"), "");
    Map<String, String> context =
        Map.of(
            "qpid.work_dir",
            folder.toString(),
            "qpid.amqp_port",
            Integer.toString(port),
            "broker.failStartupWithErroredChild",
            "true",
            // RabbitMQ ignores queue arguments that it does not know.
            "queue.behaviourOnUnknownDeclareArgument",
            "IGNORE");
    launcher.startup(
        Map.of(
            "type",
            "Memory",
            "initialConfigurationLocation",
            configuration.toUri().toString(),
            "initialSystemPropertiesLocation",
            noProperties.toUri().toString(),
            "startupLoggedToSystemOut",
            false,
            "context",
            context));
    if (failure != null) {
      throw failure;
    }
    return "amqp://guest:guest@" + Loopback.HOST + ":" + port;
  }

  @Override
  public void close() {
    launcher.shutdown();
  }
}
