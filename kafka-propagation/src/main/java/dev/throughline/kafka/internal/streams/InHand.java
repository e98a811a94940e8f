package dev.throughline.kafka.internal.streams;

import dev.throughline.TraceContext;
import dev.throughline.internal.foreign.Stacks;
import dev.throughline.kafka.internal.foreign.KafkaNames;
import java.util.Objects;
import org.apache.kafka.streams.kstream.Windowed;
import org.jspecify.annotations.Nullable;

/**
 * The record that a running processor was given, as the processors that it calls need to know it.
 */
record InHand(
    Operator operator, Origin origin, @Nullable Object key, long timestamp, TraceContext context) {
  /** A record's place in its topic, and the id in its header, if any. */
  record Origin(String topic, int partition, long offset, @Nullable String id) {
    Origin withoutId() {
      return new Origin(topic, partition, offset, null);
    }

    boolean leadsTo(Origin next) {
      return offset == next.offset
          && partition == next.partition
          && topic.equals(next.topic)
          && (next.id == null || next.id.equals(id));
    }
  }

  /** Tells whether a result that Streams reports under this record's origin is another record's. */
  boolean disowns(Origin result, @Nullable Object resultKey, long resultTime, long streamTime) {
    if (!operator.emitsLate()) {
      // Such an operator drops no header. We did, from a late result that then waited in its cache.
      return operator != Operator.PLAIN && origin.id != null && result.id == null;
    }
    if (resultTime < timestamp || !Objects.deepEquals(plain(key), plain(resultKey))) {
      return true;
    }
    // Only a record that came out of order can be as old as a late result of its own key.
    return timestamp < streamTime && isEmittingLate();
  }

  private static @Nullable Object plain(@Nullable Object key) {
    return key instanceof Windowed<?> windowed ? plain(windowed.key()) : key;
  }

  private static boolean isEmittingLate() {
    return !KafkaNames.LATE_RESULTS.works()
        || Stacks.has(
            at -> KafkaNames.LATE_EMITTERS.stream().anyMatch(name -> name.isAt(at)), true);
  }
}
