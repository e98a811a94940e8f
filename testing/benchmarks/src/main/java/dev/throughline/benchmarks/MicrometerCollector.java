package dev.throughline.benchmarks;

import com.rabbitmq.client.observation.ObservationCollector;
import com.rabbitmq.client.observation.micrometer.MicrometerObservationCollectorBuilder;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.Tracer;
import io.micrometer.tracing.handler.PropagatingReceiverTracingObservationHandler;
import io.micrometer.tracing.handler.PropagatingSenderTracingObservationHandler;
import io.micrometer.tracing.propagation.Propagator;

/** Makes each RabbitMQ client's own collector, on a tracing bridge with no meters. */
final class MicrometerCollector {
  private final ObservationRegistry registry = ObservationRegistry.create();

  MicrometerCollector(Tracer tracer, Propagator propagator) {
    registry
        .observationConfig()
        .observationHandler(
            new ObservationHandler.FirstMatchingCompositeObservationHandler(
                new PropagatingSenderTracingObservationHandler<>(tracer, propagator),
                new PropagatingReceiverTracingObservationHandler<>(tracer, propagator)));
  }

  ObservationCollector forAmqp091() {
    return new MicrometerObservationCollectorBuilder().registry(registry).build();
  }

  com.rabbitmq.client.amqp.ObservationCollector forAmqp10() {
    return new com.rabbitmq.client.amqp.observation.micrometer
            .MicrometerObservationCollectorBuilder()
        .registry(registry)
        .build();
  }

  com.rabbitmq.stream.ObservationCollector<?> forStreams() {
    return new com.rabbitmq.stream.observation.micrometer.MicrometerObservationCollectorBuilder()
        .registry(registry)
        .build();
  }
}
