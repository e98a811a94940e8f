package dev.throughline.benchmarks;

import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.observation.ObservationCollector;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.grpc.TraceServerInterceptor;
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
  private final TraceConfig config;

  ThroughlinePropagation(TraceConfig config) {
    this.config = config;
    TraceConfig.setDefaults(config);
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // Whoever enters the caller closes the scope.
  Caller newCaller() {
    try (Scope scope = Trace.open()) {
      config.fields().keySet().forEach(name -> Trace.put(name, "value-of-" + name));
      TraceContext context = Trace.current();
      return new Caller(context.id(), context::open);
    }
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // Whoever begins the request closes the scope.
  AutoCloseable beginRequest() {
    return Trace.open();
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
