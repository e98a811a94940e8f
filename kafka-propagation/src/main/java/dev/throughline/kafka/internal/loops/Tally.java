package dev.throughline.kafka.internal.loops;

import dev.throughline.internal.diagnostics.Counted;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Which of the records that one poll gave for one partition have been counted. A loop only ticks
 * them off, since a weak entry for each would cost it too much. Other readers search for the tick.
 */
final class Tally {
  private static final int MAX_PARTITIONS = 4096;
  private static final int MAX_POLLS_OF_A_PARTITION = 8;
  private static final Map<TopicPartition, History> HISTORIES = new ConcurrentHashMap<>();

  private final WeakReference<Object[]> records;
  private final boolean[] counted;
  private final Range polled = new Range();
  private final Range looped = new Range();

  Tally(Object[] all) {
    records = new WeakReference<>(all);
    counted = new boolean[all.length];
    if (all.length > 0
        && all[0] instanceof ConsumerRecord<?, ?> first
        && all[all.length - 1] instanceof ConsumerRecord<?, ?> last) {
      polled.add(first.offset());
      polled.add(last.offset());
      if (HISTORIES.size() >= MAX_PARTITIONS) {
        HISTORIES.clear();
      }
      HISTORIES.computeIfAbsent(partitionOf(first), unused -> new History()).add(this);
    }
  }

  /** Whether a loop that is at this index is the record's first reader. */
  boolean isFirstAt(int index, ConsumerRecord<?, ?> record) {
    looped.add(record.offset());
    return tick(index);
  }

  /** Whether a reader that has nothing but the record is its first. */
  static boolean isFirst(ConsumerRecord<?, ?> record) {
    History history = HISTORIES.get(partitionOf(record));
    return (history == null || history.isNew(record)) && Counted.add(record);
  }

  private boolean tick(int index) {
    boolean isFirst = !counted[index];
    counted[index] = true;
    return isFirst;
  }

  private static TopicPartition partitionOf(ConsumerRecord<?, ?> record) {
    return new TopicPartition(record.topic(), record.partition());
  }

  /** One partition's latest tallies, newest first, and what loops read of the earlier ones. */
  private static final class History {
    private final Deque<Tally> latest = new ArrayDeque<>();
    private final Range earlier = new Range();

    synchronized void add(Tally tally) {
      latest.addFirst(tally);
      if (latest.size() > MAX_POLLS_OF_A_PARTITION) {
        Range dropped = latest.removeLast().looped;
        if (dropped.from <= dropped.to) {
          earlier.add(dropped.from);
          earlier.add(dropped.to);
        }
      }
    }

    /** Identity decides while the batch is there. After that, the offset has to do. */
    synchronized boolean isNew(ConsumerRecord<?, ?> record) {
      long offset = record.offset();
      boolean wasLooped = earlier.has(offset);
      for (Tally tally : latest) {
        Object[] all = tally.records.get();
        if (all == null) {
          wasLooped |= tally.looped.has(offset);
        } else if (tally.polled.has(offset)) {
          // Offsets may have gaps, so the record is at this index or before it.
          int furthest = (int) Math.min(offset - tally.polled.from, all.length - 1);
          for (int step = 0; step < all.length; step++) {
            int index = Math.floorMod(furthest - step, all.length);
            if (all[index] == record) {
              return tally.tick(index);
            }
          }
        }
      }
      return !wasLooped;
    }
  }

  /** Offsets. A hand-off to another thread publishes them along with the record. */
  private static final class Range {
    long from = Long.MAX_VALUE;
    long to = Long.MIN_VALUE;

    void add(long offset) {
      from = Math.min(from, offset);
      to = Math.max(to, offset);
    }

    boolean has(long offset) {
      return from <= offset && offset <= to;
    }
  }
}
