package dev.throughline.kafka;

import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.header.Headers;

/** One consumer, as the owner of the batches that it returned and the scopes that they opened. */
final class Subscriber {
  private final Propagator<Headers> propagator;
  private final boolean hasOwnSettings;
  private long batches;

  Subscriber(Propagator<Headers> propagator) {
    this.propagator = propagator;
    hasOwnSettings = propagator.config() != TraceConfig.defaults();
  }

  Propagator<Headers> propagator() {
    return propagator;
  }

  <K, V> ConsumerRecords<K, V> deliver(ConsumerRecords<K, V> records) {
    if (records.isEmpty()) {
      return records;
    }
    Batch batch = new Batch(this, ++batches, records);
    if (hasOwnSettings) {
      // KafkaTrace.open(record) cannot know these settings, so it must find our reading instead.
      batch.readAll();
    }
    return ContextRecords.of(records, batch);
  }

  /** Ends the scopes that a break or an exception has left on this thread. */
  void endLeftovers() {
    endLeftoversBefore(Long.MAX_VALUE);
  }

  void endLeftoversBefore(long batchNumber) {
    Visit.SCOPES.end(
        visit -> visit.batch().subscriber() == this && visit.batch().number() < batchNumber);
  }
}
