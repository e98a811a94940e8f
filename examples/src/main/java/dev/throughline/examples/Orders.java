package dev.throughline.examples;

import dev.throughline.grpc.TraceServerInterceptor;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes orders over gRPC and writes them to Kafka. */
public final class Orders extends OrdersGrpc.OrdersImplBase {
  private static final Logger log = LoggerFactory.getLogger(Orders.class);

  private final Producer<String, Integer> producer;
  private final String topic;

  private Orders(Producer<String, Integer> producer, String topic) {
    this.producer = producer;
    this.topic = topic;
  }

  /**
   * Reads {@code PORT} (0 for any), {@code KAFKA_BOOTSTRAP_SERVERS} and {@code TOPIC} from the
   * environment.
   */
  public static void main(String[] args) throws Exception {
    var settings = new Properties();
    try (var file = Orders.class.getResourceAsStream("/orders-producer.properties")) {
      settings.load(file);
    }
    settings.setProperty("bootstrap.servers", System.getenv("KAFKA_BOOTSTRAP_SERVERS"));

    int port = Integer.parseInt(System.getenv("PORT"));
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
            .addService(new Orders(new KafkaProducer<>(settings), System.getenv("TOPIC")))
            .intercept(new TraceServerInterceptor())
            .build()
            .start();
    log.info("ready on port {}", server.getPort());
    server.awaitTermination();
  }

  @Override
  public void place(Order order, StreamObserver<Receipt> response) {
    log.info("got {} over gRPC, writing it to Kafka", order.getItem());
    try {
      var written =
          producer.send(new ProducerRecord<>(topic, order.getItem(), order.getCents())).get();
      response.onNext(Receipt.newBuilder().setOrderNumber(written.offset() + 1).build());
      response.onCompleted();
    } catch (ExecutionException e) {
      log.error("could not write {}", order.getItem(), e);
      response.onError(Status.UNAVAILABLE.asException());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      response.onError(Status.CANCELLED.asException());
    }
  }
}
