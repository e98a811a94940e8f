package dev.throughline.brokers;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A private RabbitMQ node with its own epmd. It shares nothing with a system-wide one. */
final class RabbitMqServer implements Server {
  private static final Pattern BANNER = Pattern.compile("RabbitMQ (\\d+\\.\\d+\\.\\d+)");

  private final Path executable;
  private final int port = Loopback.freePort();
  private final int streamPort = Loopback.freePort();
  private final int distributionPort = Loopback.freePort();
  private final int portMapperPort = Loopback.freePort();
  private @Nullable TiedProcess portMapper;
  private @Nullable TiedProcess node;
  private volatile String version = "";

  RabbitMqServer(Path executable) {
    this.executable = executable;
  }

  @Override
  public String name() {
    return ("RabbitMQ " + version).strip()
        + " (private rabbitmq-server) on "
        + Loopback.HOST
        + ":"
        + port;
  }

  /** Empty until it has started. */
  String version() {
    return version;
  }

  int streamPort() {
    return streamPort;
  }

  @Override
  public String start(Path folder) throws IOException, InterruptedException {
    Map<String, String> environment = configure(folder);
    if (portMapper == null) {
      // Left to itself, Erlang would start epmd as a daemon that nobody stops.
      List<String> command = List.of(RabbitMqInstallation.portMapper(executable).toString());
      portMapper = new TiedProcess(command, environment, folder.resolve("epmd.out"));
      portMapper.awaitPort(portMapperPort);
    }
    node = new TiedProcess(List.of(executable.toString()), environment, folder.resolve("node.out"));
    node.awaitPort(port);
    node.awaitPort(streamPort);
    // RabbitMQ 4 opens its ports earlier, and till then tells no consumer that its queue has gone.
    node.awaitOutput("Server startup complete");
    Matcher banner = BANNER.matcher(node.output());
    version = banner.find() ? banner.group(1) : "";
    return "amqp://guest:guest@" + Loopback.HOST + ":" + port;
  }

  @Override
  public void stop() throws InterruptedException, TimeoutException {
    if (node != null) {
      node.stop();
    }
  }

  @Override
  public void discard() throws InterruptedException, TimeoutException {
    try {
      if (node != null) {
        node.kill();
      }
    } finally {
      if (portMapper != null) {
        portMapper.kill();
      }
    }
  }

  /** Writes the node's files, and returns the environment that points at them. */
  private Map<String, String> configure(Path folder) throws IOException {
    Path settings =
        Files.writeString(
            folder.resolve("rabbitmq.conf"),
            """
            listeners.tcp.1 = %1$s:%2$d
            stream.listeners.tcp.1 = %1$s:%3$d
            stream.advertised_host = %1$s
            stream.advertised_port = %3$d
            """
                .formatted(Loopback.HOST, port, streamPort));
    Path plugins = Files.writeString(folder.resolve("enabled_plugins"), "[rabbitmq_stream].\n");

    Map<String, String> environment = new HashMap<>(System.getenv());
    environment.keySet().removeIf(name -> name.startsWith("RABBITMQ_") || name.startsWith("ERL_"));
    environment.merge(
        "PATH",
        executable.resolveSibling(".").toString(),
        (rest, own) -> own + File.pathSeparator + rest);
    environment.put("HOME", folder.toString());
    environment.put("ERL_EPMD_ADDRESS", Loopback.HOST);
    environment.put("ERL_EPMD_PORT", Integer.toString(portMapperPort));
    // In ERL_AFLAGS, these also reach the short-lived nodes that RabbitMQ starts to check on epmd.
    environment.put("ERL_AFLAGS", "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}");
    environment.put("RABBITMQ_NODENAME", "throughline-" + port + "@localhost");
    environment.put("RABBITMQ_DIST_PORT", Integer.toString(distributionPort));
    environment.put("RABBITMQ_CONFIG_FILE", settings.toString());
    environment.put("RABBITMQ_CONFIG_FILES", folder.resolve("conf.d").toString());
    environment.put("RABBITMQ_CONF_ENV_FILE", folder.resolve("rabbitmq-env.conf").toString());
    environment.put("RABBITMQ_ADVANCED_CONFIG_FILE", folder.resolve("advanced.config").toString());
    environment.put("RABBITMQ_ENABLED_PLUGINS_FILE", plugins.toString());
    environment.put("RABBITMQ_MNESIA_BASE", folder.resolve("data").toString());
    environment.put("RABBITMQ_LOG_BASE", folder.resolve("log").toString());
    environment.put("RABBITMQ_LOGS", "-");
    return environment;
  }
}
