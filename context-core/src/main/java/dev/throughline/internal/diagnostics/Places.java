package dev.throughline.internal.diagnostics;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;

/** The places of one kind where an id was lost, so that each is told of once. */
public final class Places {
  public static final int MAX_PLACES = 128;

  public static final Places SENDERS = new Places();
  public static final Places SOURCES = new Places();
  public static final Places HEADERS = new Places();
  public static final Places LOOPS = new Places();
  private static final List<Places> KINDS = List.of(SENDERS, SOURCES, HEADERS, LOOPS);

  private static final long NANOS_FOR_A_LOOK = TimeUnit.MILLISECONDS.toNanos(20);
  private static final int LOOKS_AT_ONCE = 100;
  private static final int THREAD_GROUPS = 16;
  private static final long EPOCH = System.nanoTime();

  /** Each place's key, and its line in the report. */
  private final Map<String, String> places = new ConcurrentHashMap<>();

  /** For each group of threads, until when its looks so far have used up its allowance. */
  private final AtomicLongArray spentUntil = new AtomicLongArray(THREAD_GROUPS);

  private Places() {}

  /**
   * Whether this thread may spend time on finding a place. Threads are grouped, so that a steady
   * stream on one seldom hides a rare loss on another.
   */
  public boolean mayLook() {
    int group = Math.floorMod(Thread.currentThread().getName().hashCode(), THREAD_GROUPS);
    long now = System.nanoTime() - EPOCH;
    long until = spentUntil.get(group);
    return until - now < LOOKS_AT_ONCE * NANOS_FOR_A_LOOK
        && !isFull()
        && spentUntil.compareAndSet(group, until, Math.max(until, now) + NANOS_FOR_A_LOOK);
  }

  public boolean isNew(String key) {
    return !places.containsKey(key) && !isFull();
  }

  /** Returns true the first time, unless the limit has been reached. */
  public synchronized boolean add(String key, String line) {
    return isNew(key) && places.put(key, line) == null;
  }

  public boolean isFull() {
    return places.size() >= MAX_PLACES;
  }

  public static List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (Places kind : KINDS) {
      kind.places.values().stream().sorted().forEach(lines::add);
      if (kind.isFull()) {
        lines.add("(further places of that kind are counted, but not named)");
      }
    }
    return lines;
  }

  /** For tests: forgets all. */
  public static void reset() {
    for (Places kind : KINDS) {
      kind.places.clear();
      for (int group = 0; group < THREAD_GROUPS; group++) {
        kind.spentUntil.set(group, 0);
      }
    }
  }
}
