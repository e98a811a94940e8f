package dev.throughline.kafka.internal.foreign;

import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.foreign.Part;
import dev.throughline.internal.foreign.Register;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** This module's foreign names, each below the part that needs it. */
public final class KafkaNames {
  public static final Register REGISTER = new Register(KafkaNames.class);

  private static final String DSL = "org.apache.kafka.streams.kstream.internals.";
  private static final String RUNTIME = "org.apache.kafka.streams.processor.internals.";
  private static final String WRAPPER = "org.apache.kafka.streams.processor.api.ProcessorWrapper";

  public static final Part OPERATORS =
      REGISTER.part(
          "Kafka Streams", WRAPPER, "ids end at each join, aggregation or table that has a store");
  public static final Name FOREIGN_KEY_UPDATE =
      OPERATORS.type(DSL + "foreignkeyjoin.ForeignTableJoinProcessorSupplier");
  public static final Name STREAM_JOIN = OPERATORS.type(DSL + "KStreamKStreamJoin");
  public static final Name TABLE_JOIN = OPERATORS.type(DSL + "KStreamKTableJoin");
  public static final List<Name> WINDOWS =
      operators(
          "KStreamWindowAggregate",
          "KStreamSessionWindowAggregate",
          "KStreamSlidingWindowAggregate");

  /** The operators with a store that are known to emit nothing under another record's headers. */
  public static final List<Name> TABLES =
      operators(
          "KTableProcessorSupplier",
          "KTableSource",
          "KStreamAggregate",
          "KStreamReduce",
          "KStreamJoinWindow",
          "KStreamKStreamSelfJoin",
          "foreignkeyjoin.SubscriptionReceiveProcessorSupplier");

  public static final Part LATE_RESULTS =
      REGISTER.part(
          "Kafka Streams",
          WRAPPER,
          "what a window or an outer join makes of a record that came out of order has no id");
  public static final List<Name> LATE_EMITTERS =
      List.of(
          LATE_RESULTS
              .type(DSL + "KStreamKStreamJoin$KStreamKStreamJoinProcessor")
              .frame("emitNonJoinedOuterRecords"),
          LATE_RESULTS
              .type(DSL + "AbstractKStreamTimeWindowAggregateProcessor")
              .frame("maybeForwardFinalResult"),
          LATE_RESULTS
              .type(DSL + "KStreamSessionWindowAggregate$KStreamSessionWindowAggregateProcessor")
              .frame("maybeForwardFinalResult"));

  public static final Part SENDERS =
      REGISTER.part(
          "Kafka Streams",
          "org.apache.kafka.streams.KafkaStreams",
          "what Streams sends to any topic whose name ends in -changelog is left as it is: it gets"
              + " no id, and with throughline.trust-inbound=false its ids can be wrong");
  public static final Name COLLECTOR = SENDERS.type(RUNTIME + "RecordCollectorImpl");
  public static final Name SINK = SENDERS.type(RUNTIME + "SinkNode");

  private static final String CONTAINER =
      "org.springframework.kafka.listener.KafkaMessageListenerContainer";
  public static final Part SPRING =
      REGISTER.part(
          "Spring for Apache Kafka",
          CONTAINER,
          "record listeners have no id unless the container has a TraceRecordInterceptor");
  public static final Name SPRING_CONSUMER = SPRING.type(CONTAINER + "$ListenerConsumer");
  public static final List<Name> SPRING_RECORD_LOOPS =
      List.of(
          SPRING_CONSUMER.frame("doInvokeWithRecords"),
          SPRING_CONSUMER.frame("invokeRecordListenerInTx"));

  private static final String SCALA_LOOPS = "scala.collection.IterableOnceOps";
  public static final Part SCALA =
      REGISTER.part("Scala", SCALA_LOOPS, "a foreach over a batch sets no id");
  public static final Name SCALA_FOREACH = SCALA.type(SCALA_LOOPS).frame("foreach$");

  /** The headers for a record's topic, partition and offset: in new releases, then in old ones. */
  public static final List<List<String>> CAMEL_HEADERS =
      List.of(
          List.of("CamelKafkaTopic", "CamelKafkaPartition", "CamelKafkaOffset"),
          List.of("kafka.TOPIC", "kafka.PARTITION", "kafka.OFFSET"));

  private static final String CAMEL_CONSTANTS = "org.apache.camel.component.kafka.KafkaConstants";
  public static final Part CAMEL =
      REGISTER.part("Camel", CAMEL_CONSTANTS, "the steps of a route have no id");

  static {
    Name offset = CAMEL.type(CAMEL_CONSTANTS).field("OFFSET");
    CAMEL.name(
        "the header CamelKafkaOffset",
        () -> {
          Object header = offset.get(null);
          return CAMEL_HEADERS.stream().filter(all -> all.contains(header)).findAny().orElseThrow();
        });
  }

  private KafkaNames() {}

  private static List<Name> operators(String... names) {
    return Stream.of(names).map(name -> OPERATORS.type(DSL + name)).toList();
  }

  /** Whether a class is, extends or implements the one of this name. It loads nothing. */
  public static boolean isA(@Nullable Class<?> type, String name) {
    return type != null
        && (type.getName().equals(name)
            || isA(type.getSuperclass(), name)
            || Stream.of(type.getInterfaces()).anyMatch(each -> isA(each, name)));
  }
}
