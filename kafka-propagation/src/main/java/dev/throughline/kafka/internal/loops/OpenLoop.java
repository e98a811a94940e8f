package dev.throughline.kafka.internal.loops;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.Hop;
import dev.throughline.LoopScopes;
import dev.throughline.Scope;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** A loop that is at a record, or was when it broke off. Any thread may abandon it. */
public final class OpenLoop {
  private static final LoopScopes<OpenLoop> SCOPES = LoopScopes.taggedWith(OpenLoop.class);

  final Poll poll;
  final LoopOwner owner;
  final Thread thread = Thread.currentThread();
  private @Nullable ConsumerRecord<?, ?> record;
  private @Nullable Hop hop;

  /** Whether the consumer was told to seek, as a loop does before it breaks off. */
  boolean rewound;

  // enter() writes the first and reads the second, and abandon() does the reverse, so that no
  // scope is ever both open and unlisted.
  private volatile @Nullable Scope scope;
  private volatile boolean listed;

  OpenLoop(Poll poll, LoopOwner owner) {
    this.poll = poll;
    this.owner = owner;
  }

  /** Removes the scope of this thread's loop that is at this record, and returns its hop. */
  public static @Nullable Hop takeOver(ConsumerRecord<?, ?> record) {
    OpenLoop loop = SCOPES.takeOver(open -> open.record == record);
    if (loop == null) {
      return null;
    }
    loop.unlist();
    return loop.hop;
  }

  /** Abandons those of this thread's loops that are over. Other requests' scopes above stay. */
  static void abandonHere(Predicate<OpenLoop> isOver) {
    SCOPES.end(loop -> isOver.test(loop) && loop.unlist());
  }

  void enter(ConsumerRecord<?, ?> next, Hop nextHop) {
    record = next;
    hop = nextHop;
    rewound = false;
    scope = SCOPES.open(nextHop, this);
    if (!listed) {
      listed = true;
      poll.loops().add(this);
    }
  }

  /** The loop has gone past its record. */
  void leaveRecord() {
    if (hop != null) {
      hop.end(Hop.Outcome.OK, null, null);
      closeScope();
    }
  }

  /** The loop has gone past its last record. */
  void finish() {
    leaveRecord();
    unlist();
  }

  /** The loop was left, and nobody saw how. */
  void abandon() {
    unlist();
    SCOPES.end(loop -> loop == this);
    closeScope(); // For when it is another thread's.
  }

  /** Whether this thread polls from the loop's body, with the record's partition paused. */
  boolean isKeepingAlive(Predicate<TopicPartition> isPaused) {
    return thread == Thread.currentThread()
        && record != null
        && !rewound
        && !owner.isSpringsRecordLoop()
        && owner.isPastItsNext()
        && isPaused.test(new TopicPartition(record.topic(), record.partition()));
  }

  private void closeScope() {
    Scope open = scope;
    if (open != null) {
      open.close();
    }
  }

  @CanIgnoreReturnValue
  private boolean unlist() {
    if (listed) {
      poll.loops().remove(this);
      listed = false;
    }
    return true;
  }
}
