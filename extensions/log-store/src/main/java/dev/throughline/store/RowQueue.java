package dev.throughline.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The rows that wait for the writer, bounded in number and size. Adding one never blocks. */
final class RowQueue {
  private static final long MAX_BYTES = 32L << 20;
  private static final int BATCH_ROWS = 2000;

  private final int capacity;
  private final Queue<Row> rows = new ConcurrentLinkedQueue<>();
  private final AtomicInteger count = new AtomicInteger();
  private final AtomicLong bytes = new AtomicLong();

  RowQueue(int capacity) {
    this.capacity = capacity;
  }

  /** Returns false if there is no room. */
  boolean offer(Row row) {
    int waiting = count.incrementAndGet();
    if (bytes.addAndGet(row.bytes()) > MAX_BYTES || waiting > capacity) {
      count.decrementAndGet();
      bytes.addAndGet(-row.bytes());
      return false;
    }
    return rows.add(row);
  }

  /** Removes the oldest rows, which take up room until they are {@linkplain #done done}. */
  List<Row> takeBatch() {
    List<Row> batch = new ArrayList<>();
    for (Row row; batch.size() < BATCH_ROWS && (row = rows.poll()) != null; ) {
      batch.add(row);
    }
    return batch;
  }

  void done(List<Row> batch) {
    bytes.addAndGet(-batch.stream().mapToLong(Row::bytes).sum());
    count.addAndGet(-batch.size());
  }

  /** The rows that are not done. */
  int size() {
    return count.get();
  }
}
