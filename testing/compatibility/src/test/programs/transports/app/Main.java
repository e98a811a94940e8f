package app;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Connection;
import com.rabbitmq.client.ConnectionFactory;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.grpc.TraceServerInterceptor;
import dev.throughline.kafka.KafkaTrace;
import dev.throughline.kafka.TraceConsumerInterceptor;
import dev.throughline.rabbitmq.RabbitTrace;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Sends under an id through each transport, and prints the id that the receiver has. */
public class Main {
  public static void main(String[] args) throws Exception {
    grpc();
    kafka(args[0]);
    rabbitMq(args[1]);
  }

  private static void grpc() throws Exception {
    var pay =
        MethodDescriptor.newBuilder(new Empty(), new Empty())
            .setType(MethodDescriptor.MethodType.UNARY)
            .setFullMethodName("shop/Pay")
            .build();
    ServerCalls.UnaryMethod<String, String> handler =
        (request, reply) -> {
          System.out.println("grpc " + Trace.currentId());
          reply.onNext("");
          reply.onCompleted();
        };
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(
                ServerServiceDefinition.builder("shop")
                    .addMethod(pay, ServerCalls.asyncUnaryCall(handler))
                    .build())
            .intercept(new TraceServerInterceptor())
            .build()
            .start();
    ManagedChannel channel =
        NettyChannelBuilder.forAddress(server.getListenSockets().get(0))
            .usePlaintext()
            .intercept(new TraceClientInterceptor())
            .build();
    try (Scope scope = Trace.open("A")) {
      var options = CallOptions.DEFAULT.withDeadlineAfter(60, TimeUnit.SECONDS);
      ClientCalls.blockingUnaryCall(channel, pay, options, "");
    } finally {
      channel.shutdownNow();
      server.shutdownNow();
    }
  }

  private static void kafka(String servers) throws Exception {
    String topic = "orders-" + UUID.randomUUID();
    var text = new StringSerializer();
    try (var producer =
            KafkaTrace.wrap(new KafkaProducer<>(Map.of("bootstrap.servers", servers), text, text));
        Scope scope = Trace.open("B")) {
      producer.send(new ProducerRecord<>(topic, 0, "key", "value")).get();
    }
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            servers,
            "auto.offset.reset",
            "earliest",
            "interceptor.classes",
            TraceConsumerInterceptor.class.getName());
    try (var consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
      consumer.assign(List.of(new TopicPartition(topic, 0)));
      for (var record : consumer.poll(Duration.ofSeconds(60))) {
        System.out.println("kafka " + Trace.currentId());
      }
    }
  }

  private static void rabbitMq(String uri) throws Exception {
    var factory = new ConnectionFactory();
    factory.setUri(uri);
    RabbitTrace.install(factory);
    try (Connection connection = factory.newConnection()) {
      Channel channel = RabbitTrace.wrap(connection.createChannel());
      String queue = channel.queueDeclare().getQueue();
      var seen = new CompletableFuture<String>();
      channel.basicConsume(
          queue, true, (tag, delivery) -> seen.complete(Trace.currentId()), tag -> {});
      try (Scope scope = Trace.open("C")) {
        channel.basicPublish("", queue, null, new byte[0]);
      }
      System.out.println("rabbitmq " + seen.get(60, TimeUnit.SECONDS));
    }
  }

  private static final class Empty implements MethodDescriptor.Marshaller<String> {
    @Override
    public InputStream stream(String value) {
      return InputStream.nullInputStream();
    }

    @Override
    public String parse(InputStream stream) {
      return "";
    }
  }
}
