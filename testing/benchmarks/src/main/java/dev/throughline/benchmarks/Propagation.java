package dev.throughline.benchmarks;

import com.rabbitmq.client.observation.ObservationCollector;
import io.grpc.ClientInterceptor;
import io.grpc.ServerInterceptor;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;

/** One library's way to do each piece of work. This base class is "bare": it does nothing. */
class Propagation {
  /** A captured context, with its id; null where nothing propagates. */
  record Caller(@Nullable String id, Supplier<AutoCloseable> scope) {
    AutoCloseable enter() {
      return scope.get();
    }

    /** Fails the run unless a receiver saw this id. */
    void checkArrived(@Nullable Object seen) {
      if (!Objects.equals(id, seen)) {
        throw new IllegalStateException("Sent the id " + id + ", but the receiver saw " + seen);
      }
    }
  }

  final List<Field> fields;

  Propagation(List<Field> fields) {
    this.fields = fields;
  }

  Caller newCaller() {
    return new Caller(null, () -> () -> {});
  }

  /** Makes a new id, enters its context, and puts the fields. */
  AutoCloseable beginRequest() {
    return newCaller().enter();
  }

  @Nullable String currentId() {
    return null;
  }

  /** Returns the value of the field at this place in {@link #fields}. */
  @Nullable String field(int index) {
    return null;
  }

  /** What a receiver does: reads the id and each field. It fails the run if a field is wrong. */
  final @Nullable String read() {
    for (int i = 0; i < fields.size(); i++) {
      if (!fields.get(i).value().equals(field(i))) {
        throw new IllegalStateException(fields.get(i) + " arrived as " + field(i));
      }
    }
    return currentId();
  }

  /** Sends in a new request, and fails the run unless the receiver then sees that request's id. */
  final void check(Paired.Turn send, Callable<@Nullable String> receive) throws Exception {
    Caller sender;
    try (AutoCloseable request = beginRequest()) {
      sender = new Caller(currentId(), () -> request);
      send.run();
    }
    sender.checkArrived(receive.call());
  }

  Runnable wrap(Runnable task) {
    return task;
  }

  List<ClientInterceptor> grpcClient() {
    return List.of();
  }

  List<ServerInterceptor> grpcServer() {
    return List.of();
  }

  Producer<String, String> producer(MemoryTopic topic) {
    return topic.producer(UnaryOperator.identity());
  }

  Consumer<String, String> consumer(MemoryTopic topic) {
    return topic.consumer(UnaryOperator.identity());
  }

  /** Runs the handler for each record, in that record's context. */
  void consume(ConsumerRecords<String, String> records, Runnable handler) {
    for (var unused : records) {
      handler.run();
    }
  }

  jakarta.jms.ConnectionFactory jms(jakarta.jms.ConnectionFactory factory) {
    return factory;
  }

  jakarta.servlet.Filter servletFilter() {
    return (request, response, chain) -> chain.doFilter(request, response);
  }

  /** The headers that a caller of this library would send. */
  Map<String, String> httpHeaders(Caller caller) {
    return caller.id() == null ? Map.of() : Map.of("x-request-id", caller.id());
  }

  ObservationCollector rabbit() {
    MicrometerCollector peer = micrometer();
    return peer == null ? ObservationCollector.NO_OP : peer.forAmqp091();
  }

  /** A peer's hook into RabbitMQ's clients. */
  @Nullable MicrometerCollector micrometer() {
    return null;
  }
}
