package dev.throughline.kafka;

import dev.throughline.Hop;
import dev.throughline.LoopScopes;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.kafka.internal.loops.Caller;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** A loop's open scope, and the record that it is at. Any thread may end it. */
final class Visit {
  private static final LoopScopes<Visit> SCOPES = LoopScopes.taggedWith(Visit.class);

  private final Batch batch;
  private final Caller loop;
  private final Thread thread = Thread.currentThread();
  private final Scope scope;
  private final ConsumerRecord<?, ?> record;
  private final Hop hop;

  private Visit(Batch batch, Caller loop, ConsumerRecord<?, ?> record, Hop hop) {
    this.batch = batch;
    this.loop = loop;
    this.record = record;
    this.hop = hop;
    scope = SCOPES.open(hop, this);
  }

  static Visit begin(Batch batch, Caller loop, ConsumerRecord<?, ?> record, Hop hop) {
    Visit visit = new Visit(batch, loop, record, hop);
    batch.subscriber().began(visit);
    return visit;
  }

  /** Removes the scope of this thread's loop that is at this record, and returns its hop. */
  static @Nullable Hop takeOver(ConsumerRecord<?, ?> record) {
    Visit visit = SCOPES.takeOver(open -> open.record == record);
    if (visit == null) {
      return null;
    }
    visit.batch.subscriber().ended(visit);
    return visit.hop;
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

  Batch batch() {
    return batch;
  }

  boolean isOnThisThread() {
    return thread == Thread.currentThread();
  }

  boolean isOnPollThread() {
    return thread == batch.pollThread();
  }

  boolean isStillInLoop() {
    return isOnThisThread() ? loop.isRunning() : loop.isRunningOn(thread);
  }

  /** Whether its loop is over, asked as another begins on its thread. Spring nests no loops. */
  boolean isLeftOver() {
    return loop.isSpringsRecordLoop() || !isStillInLoop();
  }

  /** The loop has gone past the record. */
  void complete() {
    hop.end(Hop.Outcome.OK, null, null);
    scope.close();
    batch.subscriber().ended(this);
  }

  /** The loop was left, and nobody saw how. Scopes of other requests above it stay. */
  void abandon() {
    SCOPES.end(open -> open == this);
    scope.close(); // For when it is another thread's.
    batch.subscriber().ended(this);
  }
}
