package dev.throughline.kafka.internal.streams;

import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.warnings.Warnings;
import dev.throughline.kafka.internal.foreign.KafkaNames;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.streams.processor.ConnectedStoreProvider;

/**
 * What a processor may emit while it has one record in hand, which shows in its supplier's class.
 */
enum Operator {
  /** Results of the record in hand, or earlier records with their own headers. */
  PLAIN,
  /** Also what its cache lets go. */
  TABLE,
  /** Also the results of windows that have closed. */
  WINDOWS,
  /** Also records that found no partner in time, for which it calls the application's joiner. */
  OUTER_JOIN,
  /** Records that have waited out a grace period, for which it calls the application's joiner. */
  WAITING_JOIN,
  /** One result for each row that points at the row in hand. */
  FOREIGN_KEY_UPDATE,
  /** Anything: it is Streams' own and has a store, and we cannot tell what it does with it. */
  UNKNOWN;

  static Operator of(ConnectedStoreProvider supplier) {
    Class<?> type = supplier.getClass();
    if (!type.getName().startsWith("org.apache.kafka.")) {
      return PLAIN;
    }
    Set<?> stores = supplier.stores();
    if (stores == null || stores.isEmpty()) {
      return PLAIN;
    }
    if (!KafkaNames.OPERATORS.works()) {
      return UNKNOWN;
    }
    Predicate<Name> is = name -> KafkaNames.isA(type, name.text());
    if (is.test(KafkaNames.FOREIGN_KEY_UPDATE)) {
      return FOREIGN_KEY_UPDATE;
    }
    if (KafkaNames.WINDOWS.stream().anyMatch(is)) {
      return WINDOWS;
    }
    if (is.test(KafkaNames.STREAM_JOIN)) {
      // The second store holds the records without a partner.
      return stores.size() > 1 ? OUTER_JOIN : PLAIN;
    }
    if (is.test(KafkaNames.TABLE_JOIN)) {
      return WAITING_JOIN;
    }
    if (KafkaNames.TABLES.stream().anyMatch(is)) {
      return TABLE;
    }
    if (!type.getName().startsWith("org.apache.kafka.streams.kstream.")) {
      return PLAIN;
    }
    Warnings.warn(
        "Throughline does not know Kafka Streams' " + type.getName() + ", so ids end there", null);
    return UNKNOWN;
  }

  /** Whether nothing that it does can be given the id of the record in hand. */
  boolean endsIds() {
    return this == FOREIGN_KEY_UPDATE || this == UNKNOWN;
  }

  /** Whether it passes earlier records' results on with the headers of the record in hand. */
  boolean emitsLate() {
    return this == WINDOWS || this == OUTER_JOIN;
  }

  /** Whether the application's code inside it may be working on another record. */
  boolean runsCodeForOthers() {
    return this == OUTER_JOIN || this == WAITING_JOIN;
  }
}
