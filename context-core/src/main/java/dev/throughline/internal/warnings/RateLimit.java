package dev.throughline.internal.warnings;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** Lets each kind of event through once a minute, and counts those held back. */
final class RateLimit {
  static final int MAX_KINDS = 1024;

  private static final long INTERVAL_NANOS = TimeUnit.MINUTES.toNanos(1);

  private record Kind(AtomicLong nextAt, AtomicLong waiting) {}

  private final Map<String, Kind> kinds = new ConcurrentHashMap<>();
  private final LongSupplier nanoTime;

  RateLimit(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
  }

  /** Returns 0 if this event is held back, or else how many events it stands for. */
  long admit(String key) {
    long now = nanoTime.getAsLong();
    Kind kind = kinds.get(key);
    if (kind == null) {
      // Past the bound, all further kinds share one allowance.
      kind =
          kinds.computeIfAbsent(
              kinds.size() < MAX_KINDS ? key : "",
              unused -> new Kind(new AtomicLong(now), new AtomicLong()));
    }
    kind.waiting().incrementAndGet();
    long nextAt = kind.nextAt().get();
    boolean due = now - nextAt >= 0 && kind.nextAt().compareAndSet(nextAt, now + INTERVAL_NANOS);
    return due ? kind.waiting().getAndSet(0) : 0;
  }

  void reset() {
    kinds.clear();
  }
}
