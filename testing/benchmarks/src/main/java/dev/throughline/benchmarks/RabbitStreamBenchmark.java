package dev.throughline.benchmarks;

import com.rabbitmq.stream.Codec;
import com.rabbitmq.stream.EnvironmentBuilder;
import com.rabbitmq.stream.Message;
import com.rabbitmq.stream.MessageHandler;
import com.rabbitmq.stream.ObservationCollector;
import com.rabbitmq.stream.codec.InternalCodec;
import com.rabbitmq.stream.impl.StreamEnvironmentBuilder;
import dev.throughline.rabbitmq.RabbitStreamTrace;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * As {@link RabbitBenchmark}, for the stream client. The receiver is given what the codec was asked
 * to encode.
 */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class RabbitStreamBenchmark {
  private static final int BATCH = 100;
  private static final byte[] BODY = new byte[16];

  @Param({"BARE", "THROUGHLINE", "BRAVE", "OTEL"})
  public Library library;

  @Param({"0", "3"})
  public int fields;

  private final List<Message> queue = new ArrayList<>();
  private final MessageHandler.Context context =
      (MessageHandler.Context)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {MessageHandler.Context.class},
              (proxy, onlyTheStreamsName, arguments) -> "mail");
  private final Codec plain =
      new InternalCodec() {
        @Override
        public EncodedMessage encode(Message message) {
          queue.add(message);
          return super.encode(message);
        }
      };
  private Codec codec = plain;
  private Propagation propagation;
  private ObservationCollector<?> collector = ObservationCollector.NO_OP;
  private MessageHandler handler;
  private @Nullable String seen;

  public RabbitStreamBenchmark() {}

  @Setup
  public void setUp() throws Exception {
    propagation = library.withFields(fields);
    MicrometerCollector peer = propagation.micrometer();
    if (peer != null) {
      collector = peer.forStreams();
    } else if (library == Library.THROUGHLINE) {
      EnvironmentBuilder builder = new StreamEnvironmentBuilder().codec(plain);
      RabbitStreamTrace.install(builder);
      collector = (ObservationCollector<?>) slot(builder, "observationCollector");
      codec = (Codec) slot(slot(builder, "clientParameters"), "codec");
    }
    handler = collector.subscribe((context, message) -> seen = propagation.read());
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

  private void publish() {
    publish(collector, plain.messageBuilder().addData(BODY).build());
  }

  private <T> void publish(ObservationCollector<T> hook, Message message) {
    T observation = hook.prePublish("mail", message);
    codec.encode(message);
    hook.published(observation, message);
  }

  private @Nullable String deliver() {
    for (Message message : queue) {
      handler.handle(context, message);
    }
    queue.clear();
    return seen;
  }

  private static Object slot(Object owner, String name) throws ReflectiveOperationException {
    Field slot = owner.getClass().getDeclaredField(name);
    slot.setAccessible(true);
    return slot.get(owner);
  }
}
