package dev.throughline.benchmarks;

import io.grpc.ClientInterceptor;
import io.grpc.ServerInterceptor;
import io.micrometer.tracing.otel.bridge.OtelCurrentTraceContext;
import io.micrometer.tracing.otel.bridge.OtelPropagator;
import io.micrometer.tracing.otel.bridge.OtelTracer;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.baggage.BaggageBuilder;
import io.opentelemetry.api.baggage.propagation.W3CBaggagePropagator;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextStorage;
import io.opentelemetry.context.Scope;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.instrumentation.grpc.v1_6.GrpcTelemetry;
import io.opentelemetry.instrumentation.kafkaclients.v2_6.KafkaTelemetry;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import java.util.List;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/**
 * OpenTelemetry at its cheapest: nothing sampled, no exporter or metric reader, baggage only for
 * fields.
 */
@SuppressWarnings("MustBeClosedChecker") // Whoever enters the caller closes the scope.
final class OtelPropagation extends Propagation {
  private final OpenTelemetry otel;
  private final Tracer tracer;

  OtelPropagation(boolean mdc, List<Field> fields) {
    super(fields);
    TextMapPropagator ids = W3CTraceContextPropagator.getInstance();
    TextMapPropagator all = TextMapPropagator.composite(ids, W3CBaggagePropagator.getInstance());
    if (mdc) {
      ContextStorage.addWrapper(MdcStorage::new);
    }
    otel =
        OpenTelemetrySdk.builder()
            .setTracerProvider(SdkTracerProvider.builder().setSampler(Sampler.alwaysOff()).build())
            .setPropagators(ContextPropagators.create(fields.isEmpty() ? ids : all))
            .build();
    tracer = otel.getTracer("benchmark");
  }

  @Override
  Caller newCaller() {
    Span span = tracer.spanBuilder("caller").startSpan();
    Context context = Context.root().with(span);
    return new Caller(span.getSpanContext().getTraceId(), context::makeCurrent);
  }

  @Override
  AutoCloseable beginRequest() {
    Span span = tracer.spanBuilder("caller").startSpan();
    if (fields.isEmpty()) {
      return span.makeCurrent();
    }
    BaggageBuilder baggage = Baggage.builder();
    for (int i = 0; i < fields.size(); i++) {
      baggage.put(fields.get(i).name(), fields.get(i).value());
    }
    return Context.current().with(span).with(baggage.build()).makeCurrent();
  }

  @Override
  @Nullable String field(int index) {
    return Baggage.current().getEntryValue(fields.get(index).name());
  }

  @Override
  String currentId() {
    return Span.current().getSpanContext().getTraceId();
  }

  @Override
  Runnable wrap(Runnable task) {
    return Context.current().wrap(task);
  }

  @Override
  List<ClientInterceptor> grpcClient() {
    return List.of(GrpcTelemetry.create(otel).createClientInterceptor());
  }

  @Override
  List<ServerInterceptor> grpcServer() {
    return List.of(GrpcTelemetry.create(otel).createServerInterceptor());
  }

  @Override
  Producer<String, String> producer(MemoryTopic topic) {
    return KafkaTelemetry.create(otel).wrap(super.producer(topic));
  }

  @Override
  Consumer<String, String> consumer(MemoryTopic topic) {
    return KafkaTelemetry.create(otel).wrap(super.consumer(topic));
  }

  @Override
  MicrometerCollector micrometer() {
    return new MicrometerCollector(
        new OtelTracer(tracer, new OtelCurrentTraceContext(), event -> {}),
        new OtelPropagator(otel.getPropagators(), tracer));
  }

  /** OpenTelemetry has no MDC mirror of its own; this is the least that gives it one. */
  private record MdcStorage(ContextStorage storage) implements ContextStorage {
    @Override
    public Scope attach(Context context) {
      String previous = MDC.get("traceId");
      MDC.put("traceId", Span.fromContext(context).getSpanContext().getTraceId());
      Scope scope = storage.attach(context);
      return () -> {
        scope.close();
        if (previous == null) {
          MDC.remove("traceId");
        } else {
          MDC.put("traceId", previous);
        }
      };
    }

    @Override
    public @Nullable Context current() {
      return storage.current();
    }
  }
}
