package dev.throughline.brokers;

import com.github.dockerjava.api.command.CreateContainerCmd;
import com.github.dockerjava.api.model.ExposedPort;
import com.github.dockerjava.api.model.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.Callable;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.kafka.KafkaContainer;
import org.testcontainers.rabbitmq.RabbitMQContainer;

/** A broker in Docker. Loaded by {@link IsolatedServer} only. */
abstract class ContainerHost<C extends GenericContainer<C>>
    implements Callable<String>, AutoCloseable {
  final C container;

  private ContainerHost(C container) {
    this.container = container.withCreateContainerCmdModifier(ContainerHost::publishOnLoopback);
  }

  final void start() {
    if (!DockerClientFactory.instance().isDockerAvailable()) {
      throw new IllegalStateException(
          "Install and start Docker, or leave out -Dbrokers=containers.");
    }
    container.start();
  }

  @Override
  public final void close() {
    container.stop();
  }

  private static void publishOnLoopback(CreateContainerCmd command) {
    var bindings = new Ports();
    for (ExposedPort port : Objects.requireNonNull(command.getExposedPorts())) {
      bindings.bind(port, Ports.Binding.bindIp(Loopback.HOST));
    }
    Objects.requireNonNull(command.getHostConfig()).withPortBindings(bindings);
  }

  static final class Kafka extends ContainerHost<KafkaContainer> {
    Kafka(Path unusedFolder, List<Integer> unusedPorts) {
      super(new KafkaContainer("apache/kafka:4.4.0"));
    }

    @Override
    public String call() throws IOException {
      var settings = new Properties();
      try (var in = ContainerHost.class.getResourceAsStream("kafka.properties")) {
        settings.load(in);
      }
      for (String key : settings.stringPropertyNames()) {
        String variable = "KAFKA_" + key.toUpperCase(Locale.ROOT).replace('.', '_');
        container.addEnv(variable, settings.getProperty(key));
      }
      start();
      return container.getBootstrapServers();
    }
  }

  static final class RabbitMq extends ContainerHost<RabbitMQContainer> {
    RabbitMq(Path unusedFolder, List<Integer> unusedPorts) {
      super(new RabbitMQContainer("rabbitmq:4.1-alpine"));
    }

    @Override
    public String call() {
      start();
      return "amqp://%s:%s@%s:%d"
          .formatted(
              container.getAdminUsername(),
              container.getAdminPassword(),
              container.getHost(),
              container.getAmqpPort());
    }
  }
}
