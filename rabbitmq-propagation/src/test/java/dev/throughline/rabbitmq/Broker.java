package dev.throughline.rabbitmq;

import static dev.throughline.fixtures.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Connection;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.Delivery;
import com.rabbitmq.client.GetResponse;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.brokers.AmqpBroker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.TimeoutException;

/** Channels to the shared broker and a new queue, all gone when this is closed. */
final class Broker implements AutoCloseable {
  static final String ID = "x-request-id";

  /** The ways to put us on a channel. */
  enum Hook {
    NONE,
    INSTALL,
    WRAP,
    BOTH
  }

  private final List<Connection> connections = new ArrayList<>();
  private final List<String> queues = new ArrayList<>();
  final Channel bare = channel(Hook.NONE);
  final String queue = declare(Map.of());

  static ConnectionFactory factory() {
    ConnectionFactory factory = new ConnectionFactory();
    try {
      factory.setUri(AmqpBroker.shared().uri());
    } catch (Exception e) {
      throw new AssertionError(e);
    }
    factory.setNetworkRecoveryInterval(200);
    return factory;
  }

  Channel channel(Hook hook) {
    return channel(hook, TraceConfig.defaults());
  }

  Channel channel(Hook hook, TraceConfig config) {
    ConnectionFactory factory = factory();
    if (hook == Hook.INSTALL || hook == Hook.BOTH) {
      RabbitTrace.install(factory, config);
    }
    Channel channel = channel(factory);
    return hook == Hook.WRAP || hook == Hook.BOTH ? RabbitTrace.wrap(channel, config) : channel;
  }

  Channel channel(ConnectionFactory factory) {
    try {
      Connection connection = factory.newConnection();
      connections.add(connection);
      return connection.createChannel();
    } catch (IOException | TimeoutException e) {
      throw new AssertionError(e);
    }
  }

  List<Connection> connections() {
    return List.copyOf(connections);
  }

  String declare(Map<String, Object> arguments) {
    String name = "q-" + UUID.randomUUID();
    try {
      bare.queueDeclare(name, true, false, false, arguments);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    queues.add(name);
    return name;
  }

  /** Publishes under an id, which is also the body. */
  void publish(Channel channel, String id) throws IOException {
    try (Scope scope = Trace.open(id)) {
      channel.basicPublish("", queue, null, id.getBytes(UTF_8));
    }
  }

  /** Publishes these headers without us. */
  void publish(Map<String, Object> headers) throws IOException {
    bare.basicPublish(
        "", queue, new BasicProperties.Builder().headers(headers).build(), new byte[0]);
  }

  GetResponse get(Channel channel) {
    return await()
        .pollInSameThread()
        .pollInterval(5, MILLISECONDS)
        .until(() -> channel.basicGet(queue, true), Objects::nonNull);
  }

  static String body(Delivery delivery) {
    return new String(delivery.getBody(), UTF_8);
  }

  @Override
  public void close() throws IOException {
    for (String name : queues) {
      bare.queueDelete(name);
    }
    connections.forEach(Connection::abort);
  }
}
