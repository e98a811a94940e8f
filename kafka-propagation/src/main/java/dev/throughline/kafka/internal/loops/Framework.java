package dev.throughline.kafka.internal.loops;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A library that is known to iterate batches.
 *
 * @param recipe what gives its handlers their ids; null if it only looks, as a tracer does
 */
record Framework(String prefix, @Nullable String recipe) {
  static final String ANY = "call KafkaTrace.open(record) in the handler";

  static final String KOTLIN =
      "for Kotlin coroutines, use records.forEachTraced from the kotlin-coroutines module";

  private static final List<Framework> KNOWN =
      List.of(
          new Framework(
              "org.springframework.",
              "for Spring Kafka, add the Spring Boot starter or TraceRecordInterceptor, and use"
                  + " KafkaTrace.forEach in a batch listener"),
          new Framework("org.apache.camel.", "for Camel, add TraceInterceptStrategy"),
          new Framework(
              "org.apache.kafka.streams.",
              "for Kafka Streams, set processor.wrapper.class to TraceProcessorWrapper"),
          new Framework(
              "io.vertx.", "for Vert.x, call KafkaTrace.open(record.record()) in the handler"),
          new Framework("reactor.", "for reactor-kafka, " + ANY),
          new Framework("io.confluent.parallelconsumer.", "for the parallel consumer, " + ANY),
          new Framework("kotlin.", KOTLIN),
          new Framework("kotlinx.", KOTLIN),
          new Framework("io.opentelemetry.", null),
          new Framework("brave.", null),
          new Framework("datadog.", null),
          new Framework("org.apache.", ANY),
          new Framework("io.smallrye.", ANY),
          new Framework("io.quarkus.", ANY),
          new Framework("io.micronaut.", ANY),
          new Framework("io.helidon.", ANY),
          new Framework("io.reactivex.", ANY),
          new Framework("akka.", ANY),
          new Framework("scala.", ANY));

  static @Nullable Framework of(String className) {
    return KNOWN.stream()
        .filter(known -> className.startsWith(known.prefix))
        .findFirst()
        .orElse(null);
  }
}
