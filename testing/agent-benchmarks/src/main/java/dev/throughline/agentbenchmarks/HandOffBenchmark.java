package dev.throughline.agentbenchmarks;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * A request hands a batch of work to a pool's one thread, which is held until the batch is whole.
 * So both ends are counted, and not the luck of two threads that race for one queue.
 */
@State(Scope.Thread)
@SuppressWarnings({"NullAway.Init", "FutureReturnValueIgnored"})
public class HandOffBenchmark {
  private static final int BATCH = 10_000;

  @Param public Rival rival;

  @Param({"true", "false"})
  public boolean inRequest;

  private final Semaphore gate = new Semaphore(0);
  private final Semaphore done = new Semaphore(0);
  private final CompletableFuture<Object> source = CompletableFuture.completedFuture("done");
  private ExecutorService pool;
  private int ran;

  public HandOffBenchmark() {}

  /** Fails unless the id arrives, on a thread that was born before the request. */
  @Setup
  public void setUp() throws Exception {
    pool = Executors.newFixedThreadPool(1);
    pool.submit(() -> {}).get();
    try (AutoCloseable request = rival.begin("A")) {
      check(pool.submit(rival::id).get(10, SECONDS));
      check(source.thenApplyAsync(unused -> String.valueOf(rival.id()), pool).get(10, SECONDS));
    }
  }

  private void check(@Nullable String arrived) {
    if (rival != Rival.BARE && !Objects.equals(arrived, "A")) {
      throw new IllegalStateException(rival + " gave the pool " + arrived);
    }
  }

  @TearDown
  public void stop() {
    pool.shutdownNow();
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public int task() throws Exception {
    return batch(() -> pool.execute(new Job()));
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public int stage() throws Exception {
    return batch(() -> source.thenApplyAsync(new Job(), pool));
  }

  private int batch(Runnable handOff) throws Exception {
    pool.execute(gate::acquireUninterruptibly);
    try (AutoCloseable request = inRequest ? rival.begin("A") : () -> {}) {
      for (int i = 0; i < BATCH; i++) {
        handOff.run();
      }
    }
    pool.execute(done::release);
    gate.release();
    done.acquire();
    return ran;
  }

  private final class Job implements Runnable, Function<Object, Object> {
    @Override
    public void run() {
      ran++;
    }

    @Override
    public Object apply(Object value) {
      run();
      return value;
    }
  }
}
