package dev.throughline.benchmarks;

import com.rabbitmq.client.amqp.Consumer.MessageHandler;
import com.rabbitmq.client.amqp.Message;
import com.rabbitmq.client.amqp.ObservationCollector;
import com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder;
import dev.throughline.rabbitmq.RabbitAmqpTrace;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** As {@link RabbitBenchmark}, for the AMQP 1.0 client. The receiver is given what was sent. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class RabbitAmqp10Benchmark {
  private static final int BATCH = 100;
  private static final byte[] BODY = new byte[16];

  @Param({"BARE", "THROUGHLINE", "BRAVE", "OTEL"})
  public Library library;

  @Param({"0", "3"})
  public int fields;

  private final List<Message> queue = new ArrayList<>();
  private Propagation propagation;
  private Constructor<?> newMessage;
  private ObservationCollector collector;
  private MessageHandler handler;
  private @Nullable String seen;

  public RabbitAmqp10Benchmark() {}

  /**
   * Without a broker, the builder's collector and a new message are only to be had by reflection.
   */
  @Setup
  public void setUp() throws Exception {
    propagation = library.withFields(fields);
    AmqpEnvironmentBuilder builder = new AmqpEnvironmentBuilder();
    MicrometerCollector peer = propagation.micrometer();
    if (peer != null) {
      builder.observationCollector(peer.forAmqp10());
    } else if (library == Library.THROUGHLINE) {
      RabbitAmqpTrace.install(builder);
    }
    Field slot = AmqpEnvironmentBuilder.class.getDeclaredField("observationCollector");
    slot.setAccessible(true);
    collector = (ObservationCollector) slot.get(builder);
    newMessage =
        Class.forName("com.rabbitmq.client.amqp.impl.AmqpMessage")
            .getDeclaredConstructor(byte[].class);
    newMessage.setAccessible(true);
    handler = collector.subscribe("mail", (context, message) -> seen = propagation.read());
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

  private void publish() throws ReflectiveOperationException {
    collector.publish(
        "", "mail", (Message) newMessage.newInstance((Object) BODY), null, queue::add);
  }

  private @Nullable String deliver() {
    for (Message message : queue) {
      handler.handle(null, message);
    }
    queue.clear();
    return seen;
  }
}
