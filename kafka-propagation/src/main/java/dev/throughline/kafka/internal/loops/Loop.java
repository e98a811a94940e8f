package dev.throughline.kafka.internal.loops;

import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Puts each record's context in place, from its {@code next()} until the loop moves on, if its
 * owner is the handler. For anyone else it is a plain iterator.
 */
public final class Loop<K, V> implements Iterator<ConsumerRecord<K, V>> {
  private final Iterator<ConsumerRecord<K, V>> records;
  private final Position position;
  private final Thread thread = Thread.currentThread();
  private final LoopOwner opener;
  private boolean begun;

  /** Null before the first record, and once contexts are no longer set. */
  private @Nullable OpenLoop open;

  /** Whether the owner itself has asked for more since the last record. */
  private boolean ownerAsked;

  Loop(Iterator<ConsumerRecord<K, V>> records, Position position) {
    this.records = records;
    this.position = position;
    opener = position.poll.caller();
  }

  // Only the last call ends the record, so that a loop may peek ahead.
  @Override
  public boolean hasNext() {
    boolean more = records.hasNext();
    if (open != null && open.owner.isRelayed() && open.owner.isInsideNext()) {
      return more; // The iterator in between has yet to hand on the record that it took.
    }
    ownerAsked = true;
    if (!more || thread != Thread.currentThread()) {
      stopIfTakenOver();
      if (open != null) {
        open.finish();
      }
    }
    return more;
  }

  @Override
  public ConsumerRecord<K, V> next() {
    if (!begun) {
      begin();
    } else if (open != null && open.owner.isRelayed()) {
      stopIfReadAhead(open.owner);
    } else {
      stopIfTakenOver();
    }
    OpenLoop loop = open;
    if (loop == null) {
      return records.next();
    }
    ownerAsked = false;
    loop.leaveRecord();
    ConsumerRecord<K, V> record = records.next();
    loop.enter(record, position.hopOf(record));
    return record;
  }

  private void begin() {
    begun = true;
    LoopOwner owner = position.poll.caller();
    if (advice().admit(owner, owner.handlesInTurn(opener))) {
      open = new OpenLoop(position.poll, owner);
      stopIfMoved();
    }
  }

  /** An iterator that takes two records for one step of its owner's will hand them on later. */
  private void stopIfReadAhead(LoopOwner owner) {
    stopIfMoved();
    if (open != null && !(ownerAsked && owner.isSameMethod(position.poll.caller()))) {
      advice().warn(owner, "goes through an iterator that reads ahead");
      stop();
    }
  }

  /** After a listener has failed, Spring drains the iterator from another method. */
  private void stopIfTakenOver() {
    stopIfMoved();
    if (open != null
        && open.owner.isSpringsRecordLoop()
        && !open.owner.isSameMethod(position.poll.caller())) {
      stop();
    }
  }

  private void stopIfMoved() {
    if (open != null && thread != Thread.currentThread()) {
      advice().warn(open.owner, "has moved to another thread");
      stop();
    }
  }

  private void stop() {
    if (open != null) {
      open.abandon();
      open = null;
    }
  }

  @Override
  public void remove() {
    records.remove();
  }

  /** Here the end of each record can be seen, so an exception leaves nothing behind. */
  @Override
  public void forEachRemaining(Consumer<? super ConsumerRecord<K, V>> action) {
    stopIfTakenOver();
    if (open != null) {
      open.finish();
    }
    records.forEachRemaining(position.inContextIfHandler(action));
  }

  /** As {@link #forEachRemaining}, for what is known to be a handler. */
  public void handleEach(Consumer<? super ConsumerRecord<K, V>> handler) {
    advice().noteHandler();
    records.forEachRemaining(position.inContext(handler));
  }

  private Advice advice() {
    return position.poll.loops().advice;
  }
}
