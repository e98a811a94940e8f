package dev.throughline.kafka;

import dev.throughline.Hop;
import dev.throughline.LoopScopes;
import dev.throughline.Propagator;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;

/** A record of a batch, with the hop that every loop over that batch shares for it. */
record Visit(Batch batch, ConsumerRecord<?, ?> record, Hop hop) {
  static final LoopScopes<Visit> SCOPES = LoopScopes.taggedWith(Visit.class);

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
