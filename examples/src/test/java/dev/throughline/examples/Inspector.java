package dev.throughline.examples;

import dev.throughline.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.slf4j.MDC;

/** Looks at what the calling thread holds. It keeps counts, and only the first few faults. */
final class Inspector {
  private static final int FAULTS_KEPT = 20;

  /**
   * @param visits how many requests each place has seen
   * @param idleChecks how often each kind of thread was looked at between requests
   */
  record Findings(
      Map<String, Long> visits,
      Map<String, Long> idleChecks,
      long faultCount,
      List<String> firstFaults) {}

  private final Map<String, LongAdder> visits = new ConcurrentHashMap<>();
  private final Map<String, LongAdder> idleChecks = new ConcurrentHashMap<>();
  private final List<String> firstFaults = new ArrayList<>();
  private long faultCount;

  void expectId(String place, String id) {
    count(visits, place);
    String current = Trace.currentId();
    String logged = MDC.get("requestId");
    if (!id.equals(current) || !id.equals(logged)) {
      fault(place + " should see " + id + ", but saw " + current + " and in the MDC " + logged);
    }
  }

  void expectNothing(String threads) {
    count(idleChecks, threads);
    Map<String, String> mdc = Objects.requireNonNullElse(MDC.getCopyOfContextMap(), Map.of());
    if (Trace.currentId() != null || !mdc.isEmpty()) {
      fault(threads + " kept " + Trace.currentId() + " and in the MDC " + mdc);
    }
  }

  /** Returns a pool whose threads must hold nothing after each task. */
  ExecutorService newPool(String name, int threads) {
    return new ThreadPoolExecutor(
        threads, threads, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>()) {
      @Override
      protected void afterExecute(Runnable task, Throwable failure) {
        if (failure != null) {
          fault(name + " threw " + failure);
        }
        expectNothing(name);
      }
    };
  }

  synchronized void fault(String description) {
    if (faultCount++ < FAULTS_KEPT) {
      firstFaults.add(description);
    }
  }

  synchronized Findings findings() {
    return new Findings(sums(visits), sums(idleChecks), faultCount, List.copyOf(firstFaults));
  }

  private static void count(Map<String, LongAdder> counts, String key) {
    counts.computeIfAbsent(key, unused -> new LongAdder()).increment();
  }

  private static Map<String, Long> sums(Map<String, LongAdder> counts) {
    Map<String, Long> sums = new TreeMap<>();
    counts.forEach((key, count) -> sums.put(key, count.sum()));
    return sums;
  }
}
