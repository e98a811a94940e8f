package dev.throughline.kafka.internal.loops;

import dev.throughline.internal.diagnostics.Places;
import dev.throughline.internal.warnings.Counts;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Tells the user of one consumer, once, why a loop has no ids and what to do about it. */
final class Advice {
  /** A null recipe is for a library that only looks at the records, as a tracer does. */
  private record Framework(String prefix, @Nullable String recipe) {}

  private static final String OPEN = "call KafkaTrace.open(record) in the handler";
  private static final String COROUTINES =
      "for Kotlin coroutines, use records.forEachTraced from the kotlin-coroutines module";

  private static final List<Framework> FRAMEWORKS =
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
              "org.apache.kafka.connect.",
              "for Kafka Connect, call KafkaTrace.open(topic, headers) in the task"),
          new Framework(
              "org.apache.flink.",
              "for Flink, keep the headers in your element, and call KafkaTrace.open(topic,"
                  + " headers) in the function"),
          new Framework("org.apache.pekko.", "for Pekko Connectors, " + OPEN),
          new Framework(
              "io.vertx.", "for Vert.x, call KafkaTrace.open(record.record()) in the handler"),
          new Framework("io.smallrye.", "for SmallRye, " + OPEN),
          new Framework("io.micronaut.", "for Micronaut, " + OPEN),
          new Framework("reactor.", "for reactor-kafka, " + OPEN),
          new Framework("io.confluent.parallelconsumer.", "for the parallel consumer, " + OPEN),
          new Framework("kotlinx.", COROUTINES),
          new Framework("io.opentelemetry.", null),
          new Framework("brave.", null),
          new Framework("datadog.", null));

  private final LongAdder withoutIds = Counts.of("kafka.loops.without-ids");
  private final AtomicBoolean warned = new AtomicBoolean();
  private volatile boolean hadHandler;

  /** Returns {@code isHandler}, and warns of a loop without ids unless handlers do get theirs. */
  boolean admit(LoopOwner owner, boolean isHandler) {
    if (isHandler) {
      noteHandler();
      owner.tellIfOwnByPlace();
    } else if (!hadHandler) {
      warn(owner, "may not handle each record before it takes the next");
    }
    return isHandler;
  }

  void noteHandler() {
    hadHandler = true;
  }

  void warn(LoopOwner owner, String cause) {
    if (owner.isJdks()) {
      return;
    }
    LoopOwner culprit = owner.behindCollections();
    String remedy = remedyFor(culprit);
    if (remedy == null) {
      return;
    }
    withoutIds.increment();
    if (warned.compareAndSet(false, true)) {
      String place = "A loop over Kafka records sets no id: the one in " + culprit + " " + cause;
      Places.LOOPS.add(place, place);
      LoggerFactory.getLogger("dev.throughline")
          .warn(
              "The loop over this consumer's records in {} {}, so it sets no id. To get the ids,"
                  + " {}; see docs/frameworks.md. This is logged once for each consumer.",
              culprit,
              cause,
              remedy);
    }
  }

  private static @Nullable String remedyFor(LoopOwner owner) {
    if (owner.maySuspend()) {
      return COROUTINES;
    }
    if (owner.isApplications()) {
      return OPEN;
    }
    for (Framework framework : FRAMEWORKS) {
      if (owner.type().getName().startsWith(framework.prefix())) {
        return framework.recipe();
      }
    }
    return "%s, or if that code is yours, add throughline.own-packages=%s"
        .formatted(OPEN, owner.type().getPackageName());
  }
}
