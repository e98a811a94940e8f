package dev.throughline.brokers;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.jspecify.annotations.Nullable;

/** A single KRaft node, both broker and controller. Loaded by {@link IsolatedServer} only. */
final class KafkaHost implements Callable<String>, AutoCloseable {
  private final Path folder;
  private final String address;
  private final String controllerAddress;
  private @Nullable KafkaRaftServer server;

  KafkaHost(Path folder, List<Integer> ports) {
    this.folder = folder;
    this.address = Loopback.HOST + ":" + ports.get(0);
    this.controllerAddress = Loopback.HOST + ":" + ports.get(1);
  }

  @Override
  public String call() throws IOException {
    // Kafka answers a fatal fault by ending the JVM, which here is the application's.
    Exit.setExitProcedure(KafkaHost::refuseToExit);
    Exit.setHaltProcedure(KafkaHost::refuseToExit);

    Path data = folder.resolve("data");
    Properties settings = settings(data);
    if (!Files.exists(data)) {
      format(settings);
    }
    server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
    server.startup();
    return address;
  }

  @Override
  public void close() {
    if (server != null) {
      server.shutdown();
      server.awaitShutdown();
    }
  }

  private Properties settings(Path data) throws IOException {
    var settings = new Properties();
    try (var in = KafkaHost.class.getResourceAsStream("kafka.properties")) {
      settings.load(in);
    }
    settings.setProperty("node.id", "1");
    settings.setProperty("process.roles", "broker,controller");
    settings.setProperty("controller.listener.names", "CONTROLLER");
    settings.setProperty(
        "listener.security.protocol.map", "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.setProperty("log.dirs", data.toString());
    settings.setProperty(
        "listeners", "PLAINTEXT://" + address + ",CONTROLLER://" + controllerAddress);
    settings.setProperty("advertised.listeners", "PLAINTEXT://" + address);
    settings.setProperty("controller.quorum.voters", "1@" + controllerAddress);
    return settings;
  }

  private void format(Properties settings) throws IOException {
    Path file = folder.resolve("server.properties");
    try (Writer out = Files.newBufferedWriter(file)) {
      settings.store(out, null);
    }
    var output = new ByteArrayOutputStream();
    String[] arguments = {"format", "--cluster-id=" + Uuid.randomUuid(), "--config=" + file};
    if (StorageTool.execute(arguments, new PrintStream(output, true, StandardCharsets.UTF_8))
        != 0) {
      throw new IOException(output.toString(StandardCharsets.UTF_8));
    }
  }

  private static void refuseToExit(int status, @Nullable String message) {
    throw new IllegalStateException(
        "Kafka met a fatal fault (status "
            + status
            + ")"
            + (message == null ? "" : ": " + message));
  }
}
