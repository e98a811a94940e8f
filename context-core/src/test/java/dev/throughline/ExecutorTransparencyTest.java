package dev.throughline;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Each scenario runs on a bare pool and on a wrapped one, and the application must see the same.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A scenario returns its future as an Object.
class ExecutorTransparencyTest extends CoreTest {
  private interface Scenario {
    Object run(ExecutorService pool) throws Exception;
  }

  private static final Callable<String> FAILS =
      () -> {
        throw new IOException("checked");
      };
  private static final Callable<String> WAITS = () -> new LinkedBlockingQueue<String>().take();

  private static void assertSame(
      Supplier<ExecutorService> pools, Scenario scenario, String expected) {
    for (boolean wrap : List.of(false, true)) {
      ExecutorService pool = pools.get();
      try (Scope a = Trace.open("A")) {
        assertThat(outcome(() -> scenario.run(wrap ? Trace.wrap(pool) : pool)))
            .as(wrap ? "wrapped" : "bare")
            .isEqualTo(expected);
      } finally {
        pool.shutdownNow();
      }
    }
  }

  private static void assertSame(Scenario scenario, String expected) {
    assertSame(() -> Executors.newFixedThreadPool(1), scenario, expected);
  }

  private static String outcome(Callable<?> work) {
    try {
      return String.valueOf(work.call());
    } catch (Exception e) {
      return e.getClass().getSimpleName() + (e.getCause() == null ? "" : " " + e.getCause());
    }
  }

  @Test
  void resultsAndExceptions() {
    assertSame(pool -> pool.submit(() -> {}, "result").get(), "result");
    assertSame(pool -> pool.submit(FAILS).get(), "ExecutionException java.io.IOException: checked");
    assertSame(pool -> pool.invokeAny(List.of(FAILS, () -> "second")), "second");
    assertSame(
        pool ->
            pool.invokeAll(List.of(() -> "1", FAILS, () -> "3")).stream()
                .map(f -> outcome(f::get))
                .toList(),
        "[1, ExecutionException java.io.IOException: checked, 3]");
  }

  @Test
  void badArgumentsFailInTheCaller() {
    assertSame(pool -> pool.submit((Runnable) null), "NullPointerException");
    assertSame(pool -> pool.submit((Callable<?>) null), "NullPointerException");
    assertSame(pool -> Executors.callable(() -> pool.execute(null)).call(), "NullPointerException");
    assertSame(pool -> pool.invokeAll(Arrays.asList(FAILS, null)), "NullPointerException");
    assertSame(pool -> pool.invokeAny(List.<Callable<String>>of()), "IllegalArgumentException");
  }

  @Test
  void timeoutsAndCancellationInterrupt() {
    assertSame(pool -> pool.invokeAny(List.of(WAITS), 1, MILLISECONDS), "TimeoutException");
    assertSame(
        pool ->
            pool.invokeAll(List.of(WAITS), 20, MILLISECONDS).get(0).isCancelled()
                + pool.submit(() -> " free").get(),
        "true free");
  }

  @Test
  void shutdownNowReturnsTheApplicationsOwnTasks() {
    assertSame(
        pool -> {
          Runnable plain = () -> {};
          Runnable wrappedByHand = Trace.wrap(plain);
          pool.execute(new FutureTask<>(WAITS));
          pool.execute(plain);
          pool.execute(wrappedByHand);
          Future<?> submitted = pool.submit(plain);
          return pool.shutdownNow().equals(List.of(plain, wrappedByHand, submitted))
              + " "
              + pool.isShutdown()
              + " "
              + pool.awaitTermination(60, SECONDS)
              + " "
              + pool.isTerminated()
              + " "
              + outcome(() -> pool.submit(plain));
        },
        "true true true true RejectedExecutionException");
  }

  @Test
  void aPriorityQueueKeepsItsOrder() {
    record Job(int priority, List<Integer> ran) implements Runnable, Comparable<Job> {
      @Override
      public void run() {
        ran.add(priority);
      }

      @Override
      public int compareTo(Job other) {
        return Integer.compare(priority, other.priority);
      }
    }
    assertSame(
        () -> new ThreadPoolExecutor(1, 1, 0, SECONDS, new PriorityBlockingQueue<>()),
        pool -> {
          List<Integer> ran = new CopyOnWriteArrayList<>();
          CompletableFuture<Void> release = new CompletableFuture<>();
          pool.execute(release::join);
          Stream.of(3, 1, 2).forEach(priority -> pool.execute(new Job(priority, ran)));
          release.complete(null);
          pool.shutdown();
          return pool.awaitTermination(60, SECONDS) + " " + ran;
        },
        "true [1, 2, 3]");
  }

  @Test
  void aForkJoinTaskThatIsExecutedCanBeJoined() {
    assertSame(
        ForkJoinPool::new,
        pool -> {
          var task = java.util.concurrent.ForkJoinTask.adapt(() -> "joined");
          pool.execute((Runnable) task);
          return task.get(60, SECONDS);
        },
        "joined");
  }

  @Test
  void aPeriodicTaskThatThrowsStopsAndADelayIsReported() {
    Supplier<ExecutorService> schedulers = Executors::newSingleThreadScheduledExecutor;
    assertSame(
        schedulers,
        pool ->
            ((ScheduledExecutorService) pool)
                .scheduleAtFixedRate(() -> Integer.parseInt("x"), 0, 1, MILLISECONDS)
                .get(),
        "ExecutionException java.lang.NumberFormatException: For input string: \"x\"");
    assertSame(
        schedulers,
        pool ->
            ((ScheduledExecutorService) pool)
                .schedule(FAILS, 36, TimeUnit.HOURS)
                .getDelay(TimeUnit.DAYS),
        "1");
  }

  @Test
  void closingTheCommonPoolReturnsAsItDoesWithoutUs() throws Exception {
    assumeTrue(Runtime.version().feature() >= 19, "Install JDK 21 or later, and set JAVA_HOME");
    ((AutoCloseable) Trace.wrap(ForkJoinPool.commonPool())).close();
    assertThat(ForkJoinPool.commonPool().isShutdown()).isFalse();
  }
}
