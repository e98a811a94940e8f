package dev.throughline.rabbitmq;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.amqp.Connection;
import com.rabbitmq.client.amqp.Publisher;
import com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder;
import com.rabbitmq.stream.Environment;
import com.rabbitmq.stream.EnvironmentBuilder;
import com.rabbitmq.stream.MessageBuilder;
import com.rabbitmq.stream.OffsetSpecification;
import com.rabbitmq.stream.Producer;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.brokers.AmqpBroker;
import dev.throughline.fixtures.Seen;
import dev.throughline.rabbitmq.Broker.Hook;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Connections of all three clients to the shared RabbitMQ 4, all gone when this is closed. */
final class Clients implements AutoCloseable {
  /** The three Java clients. */
  enum Kind {
    AMQP_0_9_1,
    AMQP_1_0,
    STREAM
  }

  /** Sends a body with the application's own headers, from this thread's context. */
  interface Sender {
    void send(String body, Map<String, String> headers) throws IOException;
  }

  /** What one request sends. */
  interface Request {
    void send(String id) throws Exception;
  }

  /** An environment with threads of its own takes two seconds to close. */
  private static final EventLoopGroup STREAM_THREADS =
      new MultiThreadIoEventLoopGroup(
          2, new DefaultThreadFactory("streams", true), NioIoHandler.newFactory());

  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final Broker old = new Broker();

  /** Skips each test, so that the build's last lines count them. */
  static void assumeRabbitMq4() {
    assumeTrue(AmqpBroker.shared().isRabbitMq4(), AmqpBroker.INSTALL_RABBITMQ_4);
  }

  String newStream() {
    return old.declare(Map.of("x-queue-type", "stream"));
  }

  String newQueue(Map<String, Object> arguments) {
    return old.declare(arguments);
  }

  /** With null, here and below, the client is without us. */
  Channel channel(TraceConfig config) {
    return config == null ? old.channel(Hook.NONE) : old.channel(Hook.INSTALL, config);
  }

  Connection amqp(TraceConfig config) {
    return amqpWith(
        builder -> {
          if (config != null) {
            RabbitAmqpTrace.install(builder, config);
          }
        });
  }

  Connection amqpWith(Consumer<AmqpEnvironmentBuilder> setUp) {
    AmqpEnvironmentBuilder builder = new AmqpEnvironmentBuilder();
    setUp.accept(builder);
    var environment = builder.build();
    opened.push(environment);
    return environment
        .connectionBuilder()
        .uri(AmqpBroker.shared().uri())
        .recovery()
        .backOffDelayPolicy(
            com.rabbitmq.client.amqp.BackOffDelayPolicy.fixed(Duration.ofMillis(300)))
        .connectionBuilder()
        .build();
  }

  Environment streams(TraceConfig config) {
    return streamsWith(
        builder -> {
          if (config != null) {
            RabbitStreamTrace.install(builder, config);
          }
        });
  }

  Environment streamsWith(Consumer<EnvironmentBuilder> setUp) {
    var soon = com.rabbitmq.stream.BackOffDelayPolicy.fixed(Duration.ofMillis(300));
    EnvironmentBuilder builder =
        Environment.builder()
            .uri(AmqpBroker.shared().streamUri())
            .recoveryBackOffDelayPolicy(soon)
            .topologyUpdateBackOffDelayPolicy(soon);
    builder.netty().eventLoopGroup(STREAM_THREADS);
    setUp.accept(builder);
    Environment environment = builder.build();
    opened.push(environment);
    return environment;
  }

  Sender sender(Kind kind, TraceConfig config, String queue) {
    return switch (kind) {
      case AMQP_0_9_1 -> {
        Channel channel = channel(config);
        yield (body, headers) ->
            channel.basicPublish(
                "",
                queue,
                new BasicProperties.Builder().headers(Map.copyOf(headers)).build(),
                body.getBytes(UTF_8));
      }
      case AMQP_1_0 -> {
        Publisher publisher = amqp(config).publisherBuilder().queue(queue).build();
        yield (body, headers) -> {
          var message = publisher.message(body.getBytes(UTF_8));
          place(headers, message::annotation, message::property);
          publisher.publish(message, outcome -> {});
        };
      }
      case STREAM -> {
        Producer producer = streams(config).producerBuilder().stream(queue).build();
        yield (body, headers) -> {
          MessageBuilder message = producer.messageBuilder().addData(body.getBytes(UTF_8));
          place(
              headers,
              (name, value) -> message.messageAnnotations().entry(name, value),
              (name, value) -> message.applicationProperties().entry(name, value));
          producer.send(message.build(), status -> {});
        };
      }
    };
  }

  /**
   * Reads a stream from its start. The handler gets each body, and the headers of both sections.
   */
  void replay(
      Kind kind,
      TraceConfig config,
      String stream,
      BiConsumer<String, List<Map.Entry<String, String>>> handler)
      throws IOException {
    switch (kind) {
      case AMQP_0_9_1 -> {
        Channel channel = channel(config);
        channel.basicQos(500);
        channel.basicConsume(
            stream,
            false,
            Map.of("x-stream-offset", "first"),
            (tag, delivery) -> {
              handler.accept(
                  Broker.body(delivery), entries(delivery.getProperties().getHeaders(), null));
              channel.basicAck(delivery.getEnvelope().getDeliveryTag(), false);
            },
            tag -> {});
      }
      case AMQP_1_0 ->
          amqp(config).consumerBuilder().queue(stream).stream()
              .offset(com.rabbitmq.client.amqp.ConsumerBuilder.StreamOffsetSpecification.FIRST)
              .builder()
              .messageHandler(
                  (context, message) -> {
                    Map<String, Object> annotations = new HashMap<>();
                    Map<String, Object> properties = new HashMap<>();
                    message.forEachAnnotation(annotations::put).forEachProperty(properties::put);
                    handler.accept(text(message.body()), entries(annotations, properties));
                    context.accept();
                  })
              .build();
      case STREAM ->
          streams(config).consumerBuilder().stream(stream)
              .offset(OffsetSpecification.first())
              .messageHandler(
                  (context, message) ->
                      handler.accept(
                          text(message.getBodyAsBinary()),
                          entries(
                              message.getMessageAnnotations(), message.getApplicationProperties())))
              .build();
    }
  }

  /** Runs requests r-0, r-1 and so on from 50 threads, each with a tenant and a user of its own. */
  static void concurrently(int count, Request request) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(50);
    try {
      List<Callable<Object>> requests = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        String id = "r-" + i;
        requests.add(
            () -> {
              try (Scope scope = Trace.open(id)) {
                Trace.put("tenant", "t é " + id);
                Trace.put("user", "u " + id);
                request.send(id);
                return id;
              }
            });
      }
      for (Future<Object> done : pool.invokeAll(requests)) {
        done.get();
      }
    } finally {
      pool.shutdownNow();
    }
  }

  /** What this thread has of a request of {@link #concurrently}. */
  static String context() {
    return Seen.id() + " " + Trace.get("tenant") + " " + Trace.get("user");
  }

  /** What {@link #context} gives in each of that many requests. */
  static List<String> contexts(int count) {
    return IntStream.range(0, count).mapToObj(i -> contextOf("r-" + i)).toList();
  }

  static String contextOf(String id) {
    return "%1$s t é %1$s u %1$s".formatted(id);
  }

  static String text(byte[] body) {
    return new String(body, UTF_8);
  }

  private static void place(
      Map<String, String> headers,
      BiConsumer<String, String> annotation,
      BiConsumer<String, String> property) {
    headers.forEach(
        (name, value) -> (name.startsWith("x-") ? annotation : property).accept(name, value));
  }

  private static List<Map.Entry<String, String>> entries(
      Map<String, Object> first, Map<String, Object> second) {
    return Stream.of(first, second)
        .flatMap(map -> map == null ? Stream.empty() : map.entrySet().stream())
        .map(entry -> Map.entry(entry.getKey(), String.valueOf(entry.getValue())))
        .toList();
  }

  @Override
  public void close() throws IOException {
    for (AutoCloseable each : opened) {
      try {
        each.close();
      } catch (Exception e) {
        throw new IOException(e);
      }
    }
    old.close();
  }
}
