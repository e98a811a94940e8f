package com.acme;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.throughline.Scope;
import dev.throughline.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Function;

/** Plays hand-offs in which nothing is wrapped, and prints which id each had. */
final class Cases {
  static final String NONE = "none";

  private final BlockingQueue<String> seen = new LinkedBlockingQueue<>();

  /** A scenario, which notes what it saw. */
  interface Play {
    void play() throws Exception;
  }

  static String id() {
    return Objects.toString(Trace.currentId(), NONE);
  }

  static void in(String id, Play work) throws Exception {
    try (Scope scope = Trace.open(id)) {
      work.play();
    }
  }

  /** Keeps a pool's one thread busy until the gate opens. */
  static CompletableFuture<Object> occupy(Executor pool) throws Exception {
    CompletableFuture<Object> gate = new CompletableFuture<>();
    CountDownLatch started = new CountDownLatch(1);
    pool.execute(
        () -> {
          started.countDown();
          gate.join();
        });
    started.await();
    return gate;
  }

  static ThreadPoolExecutor poolOn(BlockingQueue<Runnable> queue) {
    return new ThreadPoolExecutor(1, 1, 1, SECONDS, queue);
  }

  /** Notes the id of this thread. */
  void note() {
    seen.add(id());
  }

  <T> T note(T passed) {
    note();
    return passed;
  }

  /** Prints the name, the ids that would be right, and those that were noted. */
  void check(String name, String right, Play scenario) throws Exception {
    scenario.play();
    List<String> ids = new ArrayList<>();
    for (int i = 0; i < right.split(" ", -1).length; i++) {
      ids.add(seen.poll(30, SECONDS));
    }
    System.out.println("= " + name + ": " + right + ": " + String.join(" ", ids));
  }

  /** B's task and then A's wait behind a busy pool, in an executor that runs them in turn. */
  void checkSerial(String name, String right, Function<Executor, Executor> serial)
      throws Exception {
    check(
        name,
        right,
        () -> {
          ExecutorService pool = Executors.newFixedThreadPool(1);
          CompletableFuture<Object> gate = occupy(pool);
          Executor executor = serial.apply(pool);
          in("B", () -> executor.execute(() -> note()));
          in("A", () -> executor.execute(() -> note()));
          gate.complete(1);
        });
  }
}
