package dev.throughline.benchmarks;

import com.rabbitmq.client.AMQP;
import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.Consumer;
import com.rabbitmq.client.DefaultConsumer;
import com.rabbitmq.client.Envelope;
import com.rabbitmq.client.MessageProperties;
import com.rabbitmq.client.impl.LongStringHelper;
import com.rabbitmq.client.observation.ObservationCollector;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * A new request, its one publish and the delivery, through the client's collector hook and without
 * a network.
 */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class RabbitBenchmark {
  private static final int BATCH = 100;
  private static final byte[] BODY = new byte[16];
  private static final AMQP.Basic.Publish PUBLISH =
      new AMQP.Basic.Publish.Builder().routingKey("mail").build();
  private static final Envelope ENVELOPE = new Envelope(1, false, "", "mail");
  private static final ObservationCollector.ConnectionInfo PEER =
      new ObservationCollector.ConnectionInfo() {
        @Override
        public String getPeerAddress() {
          return "localhost";
        }

        @Override
        public int getPeerPort() {
          return AMQP.PROTOCOL.PORT;
        }
      };

  @Param public Library library;

  @Param({"0", "3"})
  public int fields;

  private final List<BasicProperties> queue = new ArrayList<>();
  private Propagation propagation;
  private ObservationCollector collector;
  private Consumer consumer;
  private @Nullable String seen;

  public RabbitBenchmark() {}

  @Setup
  public void setUp() throws Exception {
    propagation = library.withFields(fields);
    collector = propagation.rabbit();
    consumer =
        collector.basicConsume(
            "mail",
            "tag",
            new DefaultConsumer(null) {
              @Override
              public void handleDelivery(
                  String tag, Envelope envelope, BasicProperties properties, byte[] body) {
                seen = propagation.read();
              }
            });
    propagation.check(this::publish, this::deliver);
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public @Nullable String hop() throws Exception {
    for (int i = 0; i < BATCH; i++) {
      try (AutoCloseable request = propagation.beginRequest()) {
        publish();
      }
    }
    return deliver();
  }

  private void publish() throws IOException {
    collector.publish(
        this::transmit, PUBLISH, MessageProperties.MINIMAL_BASIC, ByteBuffer.wrap(BODY), PEER);
  }

  private @Nullable String deliver() throws IOException {
    for (BasicProperties properties : queue) {
      consumer.handleDelivery("tag", ENVELOPE, properties, BODY);
    }
    queue.clear();
    return seen;
  }

  /** A receiver gets new properties, in which text has become a LongString. */
  private void transmit(BasicProperties sent) {
    Map<String, Object> headers = null;
    if (sent.getHeaders() != null) {
      headers = new HashMap<>(sent.getHeaders());
      headers.replaceAll((name, value) -> LongStringHelper.asLongString(value.toString()));
    }
    queue.add(sent.builder().headers(headers).build());
  }
}
