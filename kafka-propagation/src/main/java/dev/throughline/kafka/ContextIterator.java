package dev.throughline.kafka;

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

  ContextIterator(Iterator<ConsumerRecord<K, V>> records, Batch.Cursor cursor) {
    this.records = records;
    this.cursor = cursor;
    opener = cursor.batch().caller();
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
    leaveRecord();
    ConsumerRecord<K, V> record = records.next();
    visit = Visit.begin(cursor.batch(), loop, record, cursor.hopOf(record));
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
