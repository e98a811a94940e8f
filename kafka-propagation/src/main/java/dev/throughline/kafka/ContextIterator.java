package dev.throughline.kafka;

import dev.throughline.Hop;
import dev.throughline.kafka.internal.loops.Caller;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Puts each record's context in place, from its {@code next()} until the loop moves on. */
final class ContextIterator<K, V> implements Iterator<ConsumerRecord<K, V>> {
  private final Iterator<ConsumerRecord<K, V>> records;
  private final Batch.Cursor cursor;
  private final Caller loop = Caller.find();
  private @Nullable Visit visit;

  /** Whether the scope is worth keeping until the next record, to be moved on. */
  private boolean advances;

  ContextIterator(Iterator<ConsumerRecord<K, V>> records, Batch.Cursor cursor) {
    this.records = records;
    this.cursor = cursor;
    advances = cursor.batch().isKafkasOwn();
  }

  // Only the last call ends the record, so that a loop may peek ahead.
  @Override
  public boolean hasNext() {
    boolean more = records.hasNext();
    if (!more) {
      leaveRecord();
    }
    return more;
  }

  @Override
  public ConsumerRecord<K, V> next() {
    // The scope stays, to be moved on, only if nobody else's code can run meanwhile.
    if (!advances || !records.hasNext()) {
      leaveRecord();
    }
    ConsumerRecord<K, V> record = records.next();
    Hop hop = cursor.hopOf(record);
    if (visit == null || !visit.moveTo(record, hop)) {
      advances &= visit == null && !hop.isHeard();
      leaveRecord();
      visit = Visit.begin(cursor.batch(), loop, record, hop);
    }
    return record;
  }

  @Override
  public void remove() {
    records.remove();
  }

  /** Here the end of each record can be seen, so an exception leaves nothing behind. */
  @Override
  public void forEachRemaining(Consumer<? super ConsumerRecord<K, V>> action) {
    leaveRecord();
    records.forEachRemaining(cursor.inContext(action));
  }

  private void leaveRecord() {
    if (visit != null) {
      visit.complete();
      visit = null;
    }
  }
}
