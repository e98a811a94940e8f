package dev.throughline.examples.demo;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Collects what all the services print. Thread-safe. */
final class Transcript {
  private final Consumer<LogLine> onArrival;
  private final List<LogLine> lines = new ArrayList<>();
  private @Nullable String endedService;

  Transcript(Consumer<LogLine> onArrival) {
    this.onArrival = onArrival;
  }

  synchronized void add(LogLine line) {
    lines.add(line);
    onArrival.accept(line);
    notifyAll();
  }

  synchronized void ended(String service) {
    endedService = service;
    notifyAll();
  }

  /** Returns the lines in the order in which they were logged, which is not that of arrival. */
  synchronized List<LogLine> lines() {
    return lines.stream().sorted(Comparator.comparing(LogLine::time)).toList();
  }

  /**
   * Returns whether the condition came to hold in time.
   *
   * @throws IllegalStateException if a service ends first
   */
  synchronized boolean await(Duration patience, Predicate<List<LogLine>> condition)
      throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!condition.test(lines)) {
      if (endedService != null) {
        throw new IllegalStateException(endedService + " ended unexpectedly.");
      }
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        return false;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    return true;
  }
}
