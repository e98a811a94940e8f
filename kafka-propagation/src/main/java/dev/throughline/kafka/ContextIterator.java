package dev.throughline.kafka;

import static java.util.Objects.requireNonNull;

import dev.throughline.Hop;
import dev.throughline.Scope;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Puts each record's context in place, from its {@code next()} until the loop moves on. */
final class ContextIterator<K, V> implements Iterator<ConsumerRecord<K, V>> {
  private final Iterator<ConsumerRecord<K, V>> records;
  private final Batch.Cursor cursor;
  private @Nullable Visit visit;
  private @Nullable Scope scope;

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
    if (visit != null && scope != null && Visit.SCOPES.advance(scope, hop)) {
      visit.moveTo(record, hop);
    } else {
      advances &= scope == null && !hop.isHeard();
      leaveRecord();
      visit = new Visit(cursor.batch(), record, hop);
      scope = Visit.SCOPES.open(hop, visit);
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
    requireNonNull(action, "action");
    leaveRecord();
    while (records.hasNext()) {
      ConsumerRecord<K, V> record = records.next();
      cursor.hopOf(record).run(() -> action.accept(record));
    }
  }

  private void leaveRecord() {
    if (visit != null && scope != null) {
      visit.hop().end(Hop.Outcome.OK, null, null);
      scope.close();
      scope = null;
    }
  }
}
