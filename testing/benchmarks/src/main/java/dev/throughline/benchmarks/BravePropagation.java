package dev.throughline.benchmarks;

import brave.Span;
import brave.Tracing;
import brave.baggage.BaggageField;
import brave.baggage.BaggageFields;
import brave.baggage.BaggagePropagation;
import brave.baggage.BaggagePropagationConfig.SingleBaggageField;
import brave.baggage.CorrelationScopeConfig.SingleCorrelationField;
import brave.context.slf4j.MDCScopeDecorator;
import brave.grpc.GrpcTracing;
import brave.kafka.clients.KafkaTracing;
import brave.propagation.B3Propagation;
import brave.propagation.CurrentTraceContext;
import brave.propagation.ThreadLocalCurrentTraceContext;
import brave.sampler.Sampler;
import io.grpc.ClientInterceptor;
import io.grpc.ServerInterceptor;
import io.micrometer.tracing.brave.bridge.BraveCurrentTraceContext;
import io.micrometer.tracing.brave.bridge.BravePropagator;
import io.micrometer.tracing.brave.bridge.BraveTracer;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;

/**
 * Brave at its cheapest: nothing sampled, one B3 header, and only the trace id and the fields in
 * the MDC.
 */
final class BravePropagation extends Propagation {
  private final CurrentTraceContext current;
  private final Tracing tracing;
  private final KafkaTracing kafka;

  private final List<BaggageField> baggage;

  BravePropagation(boolean mdc, List<Field> fields) {
    super(fields);
    baggage = fields.stream().map(field -> BaggageField.create(field.name())).toList();
    var contexts = ThreadLocalCurrentTraceContext.newBuilder();
    if (mdc) {
      var mirror =
          MDCScopeDecorator.newBuilder()
              .clear()
              .add(SingleCorrelationField.create(BaggageFields.TRACE_ID));
      baggage.forEach(field -> mirror.add(SingleCorrelationField.create(field)));
      contexts.addScopeDecorator(mirror.build());
    }
    current = contexts.build();
    var b3 =
        B3Propagation.newFactoryBuilder()
            .injectFormat(B3Propagation.Format.SINGLE)
            .injectFormat(Span.Kind.CLIENT, B3Propagation.Format.SINGLE)
            .build();
    var withBaggage = BaggagePropagation.newFactoryBuilder(b3);
    baggage.forEach(field -> withBaggage.add(SingleBaggageField.remote(field)));
    tracing =
        Tracing.newBuilder()
            .sampler(Sampler.NEVER_SAMPLE)
            .currentTraceContext(current)
            .propagationFactory(fields.isEmpty() ? b3 : withBaggage.build())
            .build();
    kafka = KafkaTracing.create(tracing);
  }

  @Override
  Caller newCaller() {
    var context = tracing.tracer().newTrace().context();
    return new Caller(context.traceIdString(), () -> current.newScope(context));
  }

  @Override
  AutoCloseable beginRequest() {
    var context = tracing.tracer().newTrace().context();
    // Before the scope, so that they reach the MDC without the cost of flushing each update.
    for (int i = 0; i < fields.size(); i++) {
      baggage.get(i).updateValue(context, fields.get(i).value());
    }
    return current.newScope(context);
  }

  @Override
  @Nullable String field(int index) {
    return baggage.get(index).getValue(current.get());
  }

  @Override
  @Nullable String currentId() {
    var context = current.get();
    return context == null ? null : context.traceIdString();
  }

  @Override
  Runnable wrap(Runnable task) {
    return current.wrap(task);
  }

  @Override
  List<ClientInterceptor> grpcClient() {
    return List.of(GrpcTracing.create(tracing).newClientInterceptor());
  }

  @Override
  List<ServerInterceptor> grpcServer() {
    return List.of(GrpcTracing.create(tracing).newServerInterceptor());
  }

  @Override
  Producer<String, String> producer(MemoryTopic topic) {
    return kafka.producer(super.producer(topic));
  }

  // Brave's consumer wrapper would add a span for each record, which the id does not need.
  @Override
  void consume(ConsumerRecords<String, String> records, Runnable handler) {
    for (var record : records) {
      try (var scope = current.newScope(kafka.nextSpan(record).context())) {
        handler.run();
      }
    }
  }

  @Override
  jakarta.jms.ConnectionFactory jms(jakarta.jms.ConnectionFactory factory) {
    return brave.jakarta.jms.JmsTracing.create(tracing).connectionFactory(factory);
  }

  @Override
  jakarta.servlet.Filter servletFilter() {
    return brave.jakarta.servlet.TracingFilter.create(tracing);
  }

  @Override
  Map<String, String> httpHeaders(Caller caller) {
    return Map.of("b3", caller.id() + "-" + caller.id() + "-0");
  }

  @Override
  MicrometerCollector micrometer() {
    return new MicrometerCollector(
        new BraveTracer(tracing.tracer(), new BraveCurrentTraceContext(current)),
        new BravePropagator(tracing));
  }
}
