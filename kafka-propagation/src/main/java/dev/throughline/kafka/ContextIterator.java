package dev.throughline.kafka;

import dev.throughline.Hop;
import dev.throughline.kafka.internal.loops.Caller;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Puts each record's context in place, from its {@code next()} until the loop moves on, if the loop
 * is the handler's. For anyone else it is a plain iterator.
 */
final class ContextIterator<K, V> implements Iterator<ConsumerRecord<K, V>> {
  private final Iterator<ConsumerRecord<K, V>> records;
  private final Batch.Cursor cursor;
  private final Thread thread = Thread.currentThread();
  private final Caller opener;

  /** The handler's loop; null before the first record, and once contexts are no longer set. */
  private @Nullable Caller loop;

  private boolean begun;
  private boolean isSprings;
  private @Nullable Visit visit;

  /** Whether the scope is worth keeping until the next record, to be moved on. */
  private boolean advances;

  ContextIterator(Iterator<ConsumerRecord<K, V>> records, Batch.Cursor cursor) {
    this.records = records;
    this.cursor = cursor;
    opener = cursor.batch().caller();
    advances = cursor.batch().isKafkasOwn();
  }

  // Only the last call ends the record, so that a loop may peek ahead.
  @Override
  public boolean hasNext() {
    boolean more = records.hasNext();
    if (!more || thread != Thread.currentThread()) {
      checkLoop();
      leaveRecord();
    }
    return more;
  }

  @Override
  public ConsumerRecord<K, V> next() {
    if (begun) {
      checkLoop();
    } else {
      begin();
    }
    if (loop == null) {
      return records.next();
    }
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

  private void begin() {
    begun = true;
    Caller caller = cursor.batch().caller();
    if (cursor.batch().subscriber().admit(caller, caller.handlesInTurn(opener))) {
      loop = caller;
      isSprings = caller.isSpringsRecordLoop();
      checkThread();
    }
  }

  /** Stops setting contexts once the iterator has left the hands of the loop that began it. */
  private void checkLoop() {
    checkThread();
    if (isSprings && loop != null && !loop.isSameMethod(cursor.batch().caller())) {
      stop();
    }
  }

  private void checkThread() {
    if (loop != null && thread != Thread.currentThread()) {
      cursor.batch().subscriber().warnOfThreadChange(loop);
      stop();
    }
  }

  private void stop() {
    loop = null;
    if (visit != null) {
      visit.abandon();
      visit = null;
    }
  }

  @Override
  public void remove() {
    records.remove();
  }

  /** Here the end of each record can be seen, so an exception leaves nothing behind. */
  @Override
  public void forEachRemaining(Consumer<? super ConsumerRecord<K, V>> action) {
    checkLoop();
    leaveRecord();
    records.forEachRemaining(cursor.inContextIfHandler(action));
  }

  /** As {@link #forEachRemaining}, for what is known to be a handler. */
  void handleEach(Consumer<? super ConsumerRecord<K, V>> handler) {
    cursor.batch().subscriber().noteHandler();
    records.forEachRemaining(cursor.inContext(handler));
  }

  private void leaveRecord() {
    if (visit != null) {
      visit.complete();
      visit = null;
    }
  }
}
