package dev.throughline.benchmarks;

import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.observation.ObservationCollector;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.grpc.TraceServerInterceptor;
import dev.throughline.jms.JmsTrace;
import dev.throughline.kafka.TraceConsumerInterceptor;
import dev.throughline.kafka.TraceProducerInterceptor;
import dev.throughline.rabbitmq.RabbitTrace;
import io.grpc.ClientInterceptor;
import io.grpc.ServerInterceptor;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;

/** Throughline, set up as the README says. */
final class ThroughlinePropagation extends Propagation {
  ThroughlinePropagation(boolean mdc, List<Field> fields) {
    super(fields);
    String[] names = fields.stream().map(Field::name).toArray(String[]::new);
    TraceConfig.setDefaults(TraceConfig.builder().mdc(mdc).fields(names).build());
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // Whoever enters the caller closes the scope.
  Caller newCaller() {
    try (Scope scope = Trace.open()) {
      TraceContext context = Trace.current();
      return new Caller(context.id(), context::open);
    }
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // Whoever begins the request closes the scope.
  AutoCloseable beginRequest() {
    Scope scope = Trace.open();
    for (int i = 0; i < fields.size(); i++) {
      Trace.put(fields.get(i).name(), fields.get(i).value());
    }
    return scope;
  }

  @Override
  @Nullable String field(int index) {
    return Trace.get(fields.get(index).name());
  }

  @Override
  @Nullable String currentId() {
    return Trace.currentId();
  }

  @Override
  Runnable wrap(Runnable task) {
    return Trace.wrap(task);
  }

  @Override
  List<ClientInterceptor> grpcClient() {
    return List.of(new TraceClientInterceptor());
  }

  @Override
  List<ServerInterceptor> grpcServer() {
    return List.of(new TraceServerInterceptor());
  }

  @Override
  Producer<String, String> producer(MemoryTopic topic) {
    return topic.producer(new TraceProducerInterceptor<String, String>()::onSend);
  }

  @Override
  Consumer<String, String> consumer(MemoryTopic topic) {
    return topic.consumer(new TraceConsumerInterceptor<String, String>()::onConsume);
  }

  @Override
  jakarta.servlet.Filter servletFilter() {
    return new dev.throughline.http.TraceServletFilter();
  }

  @Override
  jakarta.jms.ConnectionFactory jms(jakarta.jms.ConnectionFactory factory) {
    return JmsTrace.wrap(factory);
  }

  @Override
  ObservationCollector rabbit() {
    List<ObservationCollector> installed = new ArrayList<>();
    RabbitTrace.install(
        new ConnectionFactory() {
          @Override
          public void setObservationCollector(ObservationCollector collector) {
            installed.add(collector);
          }
        });
    return installed.get(0);
  }
}
