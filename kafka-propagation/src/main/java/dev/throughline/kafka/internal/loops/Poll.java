package dev.throughline.kafka.internal.loops;

import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.internal.diagnostics.Traffic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;

/** What the parts of one batch share. It holds no record, so that one part keeps no other alive. */
public record Poll(OpenLoops loops, Propagator<Headers> propagator, long number, Thread thread) {
  /** Reads a record, whose id is then the same whoever reads it next. */
  public static Hop receive(Propagator<Headers> propagator, ConsumerRecord<?, ?> record) {
    return receive(propagator, record, Tally.isFirst(record));
  }

  static Hop receive(Propagator<Headers> propagator, ConsumerRecord<?, ?> record, boolean isFirst) {
    Hop hop =
        isFirst
            ? propagator.receive(record.headers(), record.topic(), record)
            : Traffic.uncounted(() -> propagator.receive(record.headers(), record.topic(), record));
    if (hop.isHeard()) {
      hop.detail("partition", record.partition());
      hop.detail("offset", record.offset());
    }
    return hop;
  }

  /** Who is iterating. */
  LoopOwner caller() {
    return LoopOwner.find(propagator.config().ownPackages());
  }
}
