package com.acme;

import static com.acme.Cases.in;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.acme.netty.Handler;
import com.google.common.eventbus.AsyncEventBus;
import com.google.common.eventbus.EventBus;
import com.google.common.eventbus.Subscribe;
import com.google.common.util.concurrent.MoreExecutors;
import dev.throughline.Diagnostics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicBoolean;
import org.example.pump.Pump;

/** Hands over the application's task and a library's, in each wrapper. */
@SuppressWarnings({"FutureReturnValueIgnored", "CheckReturnValue"})
public final class WhoseTask {
  private interface Way {
    void handOver(Runnable task) throws Exception;
  }

  private WhoseTask() {}

  /** The argument is the id that the library's task should have. */
  public static void main(String[] args) throws Exception {
    Cases cases = new Cases();
    for (var way : ways().entrySet()) {
      Way how = way.getValue();
      cases.check(way.getKey(), "A", () -> in("A", () -> how.handOver(new Handler(cases::note))));
      cases.check(way.getKey(), args[0], () -> in("A", () -> how.handOver(new Pump(cases::note))));
    }
    CompletableFuture<Object> result = new CompletableFuture<>();
    in("A", () -> result.thenAccept(new Pump(cases::note)));
    cases.check("a stage that B completes", args[0], () -> in("B", () -> result.complete(1)));
    cases.check("B hands over one of A's two events", "A A B B", () -> postTogether(cases));
    System.out.println(Diagnostics.report());
    System.exit(0);
  }

  private static Map<String, Way> ways() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(1);
    ForkJoinPool forkJoin = new ForkJoinPool(1);
    Map<String, Way> ways = new LinkedHashMap<>();
    ways.put("execute", pool::execute);
    ways.put("invokeAny", task -> pool.invokeAny(List.of(Executors.callable(task))));
    ways.put("completion", task -> new ExecutorCompletionService<>(pool).submit(task, 1));
    ways.put("Guava", task -> MoreExecutors.listeningDecorator(pool).submit(task));
    ways.put("Guava in turn", MoreExecutors.newSequentialExecutor(pool)::execute);
    ways.put("fork-join", forkJoin::execute);
    ways.put("runAsync", task -> CompletableFuture.runAsync(task, forkJoin));
    ways.put("delayed", CompletableFuture.delayedExecutor(1, MILLISECONDS, pool)::execute);
    if (Runtime.version().feature() >= 21) {
      var virtual =
          (ExecutorService)
              Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
      ways.put("virtual execute", virtual::execute);
      ways.put("virtual submit", virtual::submit);
    }
    return ways;
  }

  private static void postTogether(Cases cases) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(1);
    AtomicBoolean first = new AtomicBoolean(true);
    CompletableFuture<Object> aWaits = new CompletableFuture<>();
    CompletableFuture<Object> bPosted = new CompletableFuture<>();
    EventBus bus =
        new AsyncEventBus(
            task -> {
              pool.execute(task);
              if (first.getAndSet(false)) {
                aWaits.complete(1);
                bPosted.join();
              }
            });
    bus.register(new Listener(cases));
    bus.register(new Listener(cases));
    in("A", () -> new ForkJoinPool(1).execute(() -> bus.post("an event")));
    aWaits.join();
    in("B", () -> bus.post("an event"));
    bPosted.complete(1);
  }

  static final class Listener {
    private final Cases cases;

    Listener(Cases cases) {
      this.cases = cases;
    }

    @Subscribe
    void on(String event) {
      cases.note(event);
    }
  }
}
