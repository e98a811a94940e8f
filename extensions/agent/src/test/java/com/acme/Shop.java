package com.acme;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.ConnectionFactory;
import com.sun.net.httpserver.HttpServer;
import io.grpc.CallOptions;
import io.grpc.ManagedChannelBuilder;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.catalina.startup.Tomcat;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.slf4j.MDC;

/**
 * The demo's chain with no line of ours: HTTP, gRPC, Kafka, a pool, RabbitMQ, and HTTP again. Each
 * order's text is the id that it was sent with, and each step compares that with the MDC.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public class Shop {
  static final String NAME = "shop-" + UUID.randomUUID();
  static final int ORDERS = Integer.getInteger("orders", 5_000);
  private static final Map<String, AtomicInteger> TALLY = new ConcurrentHashMap<>();
  private static final CountDownLatch DELIVERED = new CountDownLatch(ORDERS);
  private static final MethodDescriptor<String, String> PLACE =
      MethodDescriptor.newBuilder(new Text(), new Text())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("Orders/Place")
          .build();

  final HttpClient http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final ExecutorService customers = Executors.newFixedThreadPool(200);
  private io.grpc.Channel orders;
  private Channel rabbit;
  private URI courier;

  public static void main(String[] args) throws Exception {
    Shop shop = new Shop();
    shop.start();
    shop.notifier();
    shop.order(args[0].equals("jetty") ? shop.new Jetty().start() : shop.tomcat());
  }

  static void at(String step, String order) {
    String id = MDC.get("requestId");
    String verdict = id == null ? "none" : id.equals(order) ? "right" : "wrong";
    TALLY.computeIfAbsent(step + " " + verdict, key -> new AtomicInteger()).incrementAndGet();
  }

  /** Where a subclass adds adapters of its own. */
  void setUp(Object part) {}

  final void start() throws Exception {
    courier();
    ConnectionFactory factory = new ConnectionFactory();
    factory.setUri(System.getenv("AMQP_URI"));
    setUp(factory);
    rabbit = factory.newConnection().createChannel();
    rabbit.queueDeclare(NAME, true, false, false, null);
    orders();
    new Thread(this::billing).start();
  }

  final HttpServlet gateway() {
    return new HttpServlet() {
      @Override
      protected void doGet(HttpServletRequest request, HttpServletResponse response) {
        String order = request.getQueryString();
        serve(
            request,
            () -> {
              ClientCalls.blockingUnaryCall(orders, PLACE, CallOptions.DEFAULT, order);
              at("2 gateway", order);
            });
      }
    };
  }

  void serve(HttpServletRequest request, Runnable work) {
    work.run();
  }

  /** Registered as early as an application can. */
  static Filter firstFilter() {
    return (request, response, chain) -> {
      at("1 filter", ((HttpServletRequest) request).getQueryString());
      chain.doFilter(request, response);
    };
  }

  private void deploy(ServletContext context) {
    setUp(context);
    var filter = context.addFilter("first", firstFilter());
    filter.setAsyncSupported(true);
    filter.addMappingForUrlPatterns(null, false, "/*");
    var servlet = context.addServlet("gateway", gateway());
    servlet.setAsyncSupported(true);
    servlet.addMapping("/");
  }

  final int tomcat() throws Exception {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(
        Files.createTempDirectory(Path.of("target"), "tomcat").toAbsolutePath().toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat
        .addContext("", null)
        .addServletContainerInitializer((classes, context) -> deploy(context), null);
    tomcat.start();
    return tomcat.getConnector().getLocalPort();
  }

  /** A class of its own, so that the shop also loads without Jetty. */
  final class Jetty {
    int start() throws Exception {
      var server = new org.eclipse.jetty.server.Server(loopback());
      var handler = new org.eclipse.jetty.ee11.servlet.ServletContextHandler();
      handler.addServletContainerInitializer((classes, context) -> deploy(context));
      server.setHandler(handler);
      server.start();
      return server.getURI().getPort();
    }
  }

  private void orders() throws IOException {
    var producer =
        new KafkaProducer<>(kafka("producer"), new StringSerializer(), new StringSerializer());
    var place =
        ServerCalls.<String, String>asyncUnaryCall(
            (order, response) -> {
              at("3 orders", order);
              producer.send(new ProducerRecord<>(NAME, order));
              response.onNext(order);
              response.onCompleted();
            });
    var server = NettyServerBuilder.forAddress(loopback());
    server.addService(
        intercepted(ServerServiceDefinition.builder("Orders").addMethod(PLACE, place).build()));
    var channel =
        ManagedChannelBuilder.forAddress("127.0.0.1", server.build().start().getPort())
            .usePlaintext();
    setUp(channel);
    orders = channel.build();
  }

  ServerServiceDefinition intercepted(ServerServiceDefinition service) {
    return service;
  }

  Map<String, Object> kafka(String role) {
    return new HashMap<>(
        Map.of(
            "bootstrap.servers",
            System.getenv("KAFKA_BOOTSTRAP_SERVERS"),
            "group.id",
            NAME,
            "auto.offset.reset",
            "earliest"));
  }

  private void billing() {
    ExecutorService pool = pool();
    try (var consumer =
        new KafkaConsumer<>(
            kafka("consumer"), new StringDeserializer(), new StringDeserializer())) {
      consumer.subscribe(List.of(NAME));
      while (DELIVERED.getCount() > 0) {
        var records = consumer.poll(Duration.ofMillis(100));
        if (MDC.get("requestId") != null) {
          at("between polls", "");
        }
        int left = records.count();
        for (var record : records) {
          at("4 billing", record.value());
          pool.submit(() -> charge(record.value()));
          // The loop is broken off, and the next poll must end its id even if that one is empty.
          if (--left == 0 && breaksOff()) {
            break;
          }
        }
      }
    }
  }

  boolean breaksOff() {
    return true;
  }

  ExecutorService pool() {
    return Executors.newFixedThreadPool(2);
  }

  private synchronized Object charge(String order) throws IOException {
    at("5 pool", order);
    rabbit.basicPublish("", NAME, null, order.getBytes(UTF_8));
    return order;
  }

  final void notifier() throws IOException {
    rabbit.basicConsume(
        NAME, true, (tag, delivery) -> tell(new String(delivery.getBody(), UTF_8)), tag -> {});
  }

  final void tell(String order) {
    at("6 notifier", order);
    http.sendAsync(
            HttpRequest.newBuilder(courier.resolve("/?" + order)).build(),
            HttpResponse.BodyHandlers.discarding())
        .thenRun(
            () -> {
              at("8 reply", order);
              DELIVERED.countDown();
            })
        .join();
  }

  private void courier() throws IOException {
    HttpServer server = HttpServer.create(loopback(), 0);
    setUp(
        server.createContext(
            "/",
            exchange -> {
              at("7 courier", exchange.getRequestURI().getQuery());
              exchange.sendResponseHeaders(204, -1);
              exchange.close();
            }));
    server.start();
    courier = URI.create("http://127.0.0.1:" + server.getAddress().getPort());
  }

  /** Sends every order, and prints the counts. */
  final void order(int port) throws Exception {
    CountDownLatch answered = new CountDownLatch(ORDERS);
    for (int i = 0; i < ORDERS; i++) {
      HttpRequest request =
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/?o" + i))
              .header("x-request-id", "o" + i)
              .build();
      customers.submit(() -> send(request).thenRun(answered::countDown));
    }
    boolean whole = answered.await(120, SECONDS) && DELIVERED.await(40, SECONDS);
    new TreeMap<>(TALLY).forEach((step, count) -> System.out.println("= " + step + " " + count));
    Runtime.getRuntime().halt(whole ? 0 : 1);
  }

  /** Each customer waits for the answer, so there are 200 connections. */
  CompletableFuture<?> send(HttpRequest request) throws Exception {
    return CompletableFuture.completedFuture(
        http.send(request, HttpResponse.BodyHandlers.discarding()));
  }

  private static InetSocketAddress loopback() {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
  }

  private static final class Text implements MethodDescriptor.Marshaller<String> {
    @Override
    public InputStream stream(String text) {
      return new ByteArrayInputStream(text.getBytes(UTF_8));
    }

    @Override
    public String parse(InputStream in) {
      try {
        return new String(in.readAllBytes(), UTF_8);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
