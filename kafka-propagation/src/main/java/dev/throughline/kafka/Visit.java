package dev.throughline.kafka;

import dev.throughline.Hop;
import dev.throughline.LoopScopes;
import dev.throughline.Propagator;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;

/** The record that a loop's scope is at, with its hop. Only that scope's thread uses it. */
final class Visit {
  static final LoopScopes<Visit> SCOPES = LoopScopes.taggedWith(Visit.class);

  private final Batch batch;
  private ConsumerRecord<?, ?> record;
  private Hop hop;

  Visit(Batch batch, ConsumerRecord<?, ?> record, Hop hop) {
    this.batch = batch;
    this.record = record;
    this.hop = hop;
  }

  Batch batch() {
    return batch;
  }

  ConsumerRecord<?, ?> record() {
    return record;
  }

  Hop hop() {
    return hop;
  }

  void moveTo(ConsumerRecord<?, ?> nextRecord, Hop nextHop) {
    record = nextRecord;
    hop = nextHop;
  }

  /** Reads a record, whose id is then the same whoever reads it next. */
  static Hop receive(Propagator<Headers> propagator, ConsumerRecord<?, ?> record) {
    Hop hop = propagator.receive(record.headers(), record.topic(), record);
    if (hop.isHeard()) {
      hop.detail("partition", record.partition());
      hop.detail("offset", record.offset());
    }
    return hop;
  }
}
