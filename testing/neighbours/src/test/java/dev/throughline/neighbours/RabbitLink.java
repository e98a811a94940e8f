package dev.throughline.neighbours;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Connection;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.Delivery;
import dev.throughline.TraceConfig;
import dev.throughline.brokers.AmqpBroker;
import dev.throughline.rabbitmq.RabbitTrace;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A queue of its own, on a connection that has our hook. */
final class RabbitLink implements Link {
  private final BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>();
  private final Connection connection;
  private final Channel channel;
  private final String queue;

  RabbitLink(TraceConfig config) throws Exception {
    var factory = new ConnectionFactory();
    factory.setUri(AmqpBroker.shared().uri());
    RabbitTrace.install(factory, config);
    connection = factory.newConnection();
    channel = connection.createChannel();
    queue = channel.queueDeclare().getQueue();
    channel.basicConsume(
        queue, true, (tag, delivery) -> arrivals.add(Arrival.here(textOf(delivery))), tag -> {});
  }

  private static Map<String, List<String>> textOf(Delivery delivery) {
    Map<String, List<String>> headers = new HashMap<>();
    delivery
        .getProperties()
        .getHeaders()
        .forEach((name, value) -> headers.put(name, List.of(value.toString())));
    return headers;
  }

  @Override
  public void send() throws IOException {
    channel.basicPublish("", queue, null, new byte[0]);
  }

  @Override
  public Arrival receive() throws InterruptedException {
    return Objects.requireNonNull(arrivals.poll(PATIENCE.toSeconds(), SECONDS), "nothing arrived");
  }

  @Override
  public void close() throws IOException {
    connection.close();
  }
}
