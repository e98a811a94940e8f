package dev.throughline.neighbours;

import static dev.throughline.neighbours.KafkaLink.newConsumer;
import static dev.throughline.neighbours.KafkaLink.newProducer;

import dev.throughline.TraceConfig;
import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.grpc.TraceServerInterceptor;
import dev.throughline.kafka.KafkaTrace;
import dev.throughline.kafka.TraceConsumerInterceptor;
import dev.throughline.kafka.TraceProducerInterceptor;
import io.opentelemetry.instrumentation.grpc.v1_6.GrpcTelemetry;
import io.opentelemetry.instrumentation.kafkaclients.v2_6.KafkaTelemetry;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The ways to install OpenTelemetry and Throughline together, named in the order that they write.
 */
enum Installation {
  GRPC_THEIRS_THEN_OURS(false),
  GRPC_OURS_THEN_THEIRS(true),
  KAFKA_THEIRS_THEN_OURS(false),
  KAFKA_OURS_THEN_THEIRS(true),
  KAFKA_THEIR_WRAPPER_THEN_OUR_INTERCEPTOR(false),
  KAFKA_THEIR_WRAPPER_THEN_OUR_WRAPPER(false),
  KAFKA_OUR_WRAPPER_THEN_THEIR_WRAPPER(true);

  private static final String FIELDS = "tenant,userId=x-user-id";
  private static final String INTERCEPTORS = "interceptor.classes";

  final boolean oursFirst;

  Installation(boolean oursFirst) {
    this.oursFirst = oursFirst;
  }

  Link connect(OpenTelemetrySdk openTelemetry) throws Exception {
    TraceConfig config = TraceConfig.builder().fields(FIELDS).build();
    GrpcTelemetry grpc = GrpcTelemetry.create(openTelemetry);
    KafkaTelemetry kafka = KafkaTelemetry.create(openTelemetry);
    return switch (this) {
      case GRPC_THEIRS_THEN_OURS, GRPC_OURS_THEN_THEIRS ->
          new GrpcLink(
              inOrder(new TraceClientInterceptor(config), grpc.createClientInterceptor()),
              inOrder(new TraceServerInterceptor(config), grpc.createServerInterceptor()));
      case KAFKA_THEIRS_THEN_OURS, KAFKA_OURS_THEN_THEIRS ->
          new KafkaLink(
              newProducer(
                  with(
                      TraceProducerInterceptor.class, kafka.producerInterceptorConfigProperties())),
              newConsumer(
                  with(
                      TraceConsumerInterceptor.class,
                      kafka.consumerInterceptorConfigProperties())));
      case KAFKA_THEIR_WRAPPER_THEN_OUR_INTERCEPTOR ->
          new KafkaLink(
              kafka.wrap(newProducer(with(TraceProducerInterceptor.class, Map.of()))),
              kafka.wrap(newConsumer(with(TraceConsumerInterceptor.class, Map.of()))));
      case KAFKA_THEIR_WRAPPER_THEN_OUR_WRAPPER ->
          new KafkaLink(
              kafka.wrap(KafkaTrace.wrap(newProducer(Map.of()), config)),
              kafka.wrap(KafkaTrace.wrap(newConsumer(Map.of()), config)));
      case KAFKA_OUR_WRAPPER_THEN_THEIR_WRAPPER ->
          new KafkaLink(
              KafkaTrace.wrap(kafka.wrap(newProducer(Map.of())), config),
              KafkaTrace.wrap(kafka.wrap(newConsumer(Map.of())), config));
    };
  }

  /** Adds our interceptor to a Kafka client's settings. */
  private Map<String, Object> with(Class<?> ours, Map<String, ?> theirs) {
    Map<String, Object> settings = new HashMap<>(theirs);
    settings.put("throughline.fields", FIELDS);
    settings.merge(INTERCEPTORS, ours.getName(), (other, own) -> inOrder(own, other));
    return settings;
  }

  private <T> List<T> inOrder(T ours, T theirs) {
    return oursFirst ? List.of(ours, theirs) : List.of(theirs, ours);
  }
}
