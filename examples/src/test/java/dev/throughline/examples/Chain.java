package dev.throughline.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Connection;
import com.rabbitmq.client.ConnectionFactory;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.brokers.AmqpBroker;
import dev.throughline.brokers.KafkaBroker;
import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.grpc.TraceServerInterceptor;
import dev.throughline.rabbitmq.RabbitTrace;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Sends requests through gRPC, Kafka, a wrapped pool and RabbitMQ, over real sockets. The body of
 * each names the id that its handlers must see.
 *
 * <p>Memory does not grow with the number of requests: only so many are under way at once, and
 * nothing is kept of those that have arrived.
 */
final class Chain {
  /** Where each request's id is checked. */
  static final List<String> PLACES =
      List.of(
          "gRPC handler", "caller after the reply", "Kafka loop", "pool task", "RabbitMQ consumer");

  /** The threads that must hold nothing between requests. */
  static final List<String> THREADS =
      List.of(
          "callers", "gRPC server", "Kafka sender", "Kafka poller", "pool", "RabbitMQ consumers");

  private static final int MAX_UNDER_WAY = 1_000;
  private static final int PATIENCE_SECONDS = 60;

  private final String name = "chain-" + UUID.randomUUID();
  private final Inspector inspector = new Inspector();
  private final Semaphore room = new Semaphore(MAX_UNDER_WAY);
  private final Deque<AutoCloseable> started = new ArrayDeque<>();

  private final Set<Fault> faults;

  /** A mistake that loses the id. */
  enum Fault {
    HEADER_OF_ANOTHER_NAME,
    PRODUCER_WITHOUT_INTERCEPTOR,
    UNWRAPPED_POOL
  }

  private Chain(Set<Fault> faults) {
    this.faults = faults;
  }

  /** Builds the chain, sends the requests, and stops it all before reporting what was seen. */
  static Inspector.Findings run(KafkaBroker kafka, AmqpBroker amqp, long requests, int threads)
      throws Exception {
    return run(kafka.bootstrapServers(), amqp.uri(), List.of(requests), threads, () -> {});
  }

  /**
   * Sends the requests in stages.
   *
   * @param stages how many requests each stage has
   * @param afterStage runs when a stage's requests have all arrived, with the chain still up
   */
  static Inspector.Findings run(
      String kafka, String amqp, List<Long> stages, int threads, Runnable afterStage)
      throws Exception {
    return run(new Chain(Set.of()), kafka, amqp, stages, threads, afterStage);
  }

  /** Sends a few requests through a chain that has every fault. */
  static Inspector.Findings runWithFaults(KafkaBroker kafka, AmqpBroker amqp) throws Exception {
    var chain = new Chain(EnumSet.allOf(Fault.class));
    return run(chain, kafka.bootstrapServers(), amqp.uri(), List.of(10L), 1, () -> {});
  }

  private static Inspector.Findings run(
      Chain chain, String kafka, String amqp, List<Long> stages, int threads, Runnable afterStage)
      throws Exception {
    try {
      chain.createTopic(kafka);
      chain.startBilling(kafka, chain.startNotifier(amqp));
      ManagedChannel toOrders = chain.startOrders(kafka);
      ExecutorService callers = chain.newPool("callers", threads);
      long sent = 0;
      for (long requests : stages) {
        chain.send(toOrders, callers, threads, sent, sent + requests);
        sent += requests;
        afterStage.run();
      }
    } catch (TimeoutException e) {
      chain.inspector.fault(e.toString());
    } finally {
      chain.stop();
    }
    return chain.inspector.findings();
  }

  private void createTopic(String kafka) throws Exception {
    Admin admin = stopLater(Admin.create(Map.of("bootstrap.servers", kafka)));
    admin.createTopics(List.of(new NewTopic(name, 4, (short) 1))).all().get();
    started.push(() -> admin.deleteTopics(List.of(name)).all().get());
  }

  /** Returns a channel on which to publish to the notifier. */
  private Channel startNotifier(String amqp) throws Exception {
    var factory = new ConnectionFactory();
    factory.setUri(amqp);
    RabbitTrace.install(factory);
    Connection connection = stopLater(factory.newConnection(newPool("RabbitMQ consumers", 4)));
    for (int i = 0; i < 4; i++) {
      Channel channel = connection.createChannel();
      channel.queueDeclare(name, true, false, true, null);
      channel.basicConsume(
          name,
          true,
          (tag, delivery) -> {
            inspector.expectId("RabbitMQ consumer", new String(delivery.getBody(), UTF_8));
            room.release();
          },
          tag -> {});
    }
    return connection.createChannel();
  }

  private void startBilling(String kafka, Channel toNotifier) throws IOException {
    Properties settings = settings("/billing-consumer.properties", kafka);
    settings.setProperty("group.id", name);
    ExecutorService bare = newPool("pool", 8);
    ExecutorService pool = faults.contains(Fault.UNWRAPPED_POOL) ? bare : Trace.wrap(bare);
    var running = new AtomicBoolean(true);
    Runnable loop =
        () -> {
          try (var consumer = new KafkaConsumer<String, Integer>(settings)) {
            consumer.subscribe(List.of(name));
            while (running.get()) {
              for (var record : consumer.poll(Duration.ofMillis(100))) {
                inspector.expectId("Kafka loop", record.key());
                pool.execute(() -> publish(toNotifier, record.key()));
              }
              inspector.expectNothing("Kafka poller");
            }
          }
        };
    newPool("Kafka poller", 1).execute(loop);
    started.push(() -> running.set(false));
  }

  private void publish(Channel channel, String id) {
    inspector.expectId("pool task", id);
    try {
      synchronized (channel) {
        channel.basicPublish("", name, null, id.getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a channel on which to call orders. */
  private ManagedChannel startOrders(String kafka) throws IOException {
    Properties settings = settings("/orders-producer.properties", kafka);
    if (faults.contains(Fault.PRODUCER_WITHOUT_INTERCEPTOR)) {
      settings.remove("interceptor.classes");
    }
    Producer<String, Integer> producer = stopLater(new KafkaProducer<>(settings));
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .executor(newPool("gRPC server", 8))
            .addService(ordersWritingTo(producer))
            .intercept(new TraceServerInterceptor())
            .build()
            .start();
    started.push(() -> server.shutdown().awaitTermination(PATIENCE_SECONDS, SECONDS));
    ManagedChannel channel =
        NettyChannelBuilder.forAddress(server.getListenSockets().get(0))
            .usePlaintext()
            .intercept(
                faults.contains(Fault.HEADER_OF_ANOTHER_NAME)
                    ? new TraceClientInterceptor(TraceConfig.builder().header("x-flow-id").build())
                    : new TraceClientInterceptor())
            .build();
    started.push(() -> channel.shutdownNow().awaitTermination(PATIENCE_SECONDS, SECONDS));
    return channel;
  }

  private OrdersGrpc.OrdersImplBase ordersWritingTo(Producer<String, Integer> producer) {
    return new OrdersGrpc.OrdersImplBase() {
      @Override
      public void place(Order order, StreamObserver<Receipt> response) {
        inspector.expectId("gRPC handler", order.getItem());
        var unused =
            producer.send(
                new ProducerRecord<>(name, order.getItem(), order.getCents()),
                (written, failure) -> {
                  if (failure == null) {
                    inspector.expectNothing("Kafka sender");
                  } else {
                    inspector.fault("Kafka refused a record: " + failure);
                  }
                });
        response.onNext(Receipt.getDefaultInstance());
        response.onCompleted();
      }
    };
  }

  private void send(
      ManagedChannel toOrders, ExecutorService callers, int threads, long first, long end)
      throws Exception {
    var next = new AtomicLong(first);
    Callable<Void> caller =
        () -> {
          for (long n = next.getAndIncrement(); n < end; n = next.getAndIncrement()) {
            if (!room.tryAcquire(PATIENCE_SECONDS, SECONDS)) {
              break;
            }
            call(toOrders, n);
            inspector.expectNothing("callers");
          }
          return null;
        };
    for (Future<Void> done : callers.invokeAll(Collections.nCopies(threads, caller))) {
      done.get();
    }
    if (!room.tryAcquire(MAX_UNDER_WAY, PATIENCE_SECONDS, SECONDS)) {
      throw new TimeoutException(MAX_UNDER_WAY - room.availablePermits() + " never arrived");
    }
    room.release(MAX_UNDER_WAY);
  }

  /** Every other request brings its own id; the rest get a generated one. */
  private void call(ManagedChannel toOrders, long number) {
    String ownId = number % 2 == 0 ? "request-" + number : null;
    try (Scope scope = Trace.open(ownId)) {
      String id = ownId != null ? ownId : Trace.requireId();
      OrdersGrpc.newBlockingStub(toOrders)
          .withDeadlineAfter(PATIENCE_SECONDS, SECONDS)
          .place(Order.newBuilder().setItem(id).build());
      inspector.expectId("caller after the reply", id);
    }
  }

  private ExecutorService newPool(String threads, int size) {
    ExecutorService pool = inspector.newPool(threads, size);
    started.push(
        () -> {
          pool.shutdown();
          if (!pool.awaitTermination(PATIENCE_SECONDS, SECONDS)) {
            pool.shutdownNow();
            inspector.fault(threads + " did not finish");
          }
        });
    return pool;
  }

  private <T extends AutoCloseable> T stopLater(T resource) {
    started.push(resource);
    return resource;
  }

  private void stop() {
    while (!started.isEmpty()) {
      try {
        started.pop().close();
      } catch (Exception e) {
        inspector.fault("stopping failed: " + e);
      }
    }
  }

  /** Reads the same file as the example service does. */
  private static Properties settings(String resource, String kafka) throws IOException {
    var settings = new Properties();
    try (var file = Chain.class.getResourceAsStream(resource)) {
      settings.load(file);
    }
    settings.setProperty("bootstrap.servers", kafka);
    return settings;
  }
}
