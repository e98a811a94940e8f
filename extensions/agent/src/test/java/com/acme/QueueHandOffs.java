package com.acme;

import static com.acme.Cases.in;
import static com.acme.Cases.occupy;
import static com.acme.Cases.poolOn;
import static java.util.concurrent.TimeUnit.HOURS;

import com.google.common.util.concurrent.SettableFuture;
import dev.throughline.Trace;
import dev.throughline.TraceKey;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Work that leaves a queue without running, or enters it by a side door, and waits for it. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class QueueHandOffs {
  private static final TraceKey<List<Object>> HELD = TraceKey.named("held");

  private final Cases cases = new Cases();
  private final Timer timer = new Timer();

  private QueueHandOffs() {}

  public static void main(String[] args) throws Exception {
    QueueHandOffs all = new QueueHandOffs();
    all.memory();
    all.ids();
    System.exit(0);
  }

  private void memory() throws Exception {

    timer.schedule(new Idle(), 3_000_000);
    frees(
        "a cancelled TimerTask",
        () -> {
          TimerTask task = new Idle();
          timer.schedule(task, 3_600_000);
          return task.cancel();
        });
    frees(
        "a cancelled Timer",
        () -> {
          Timer own = new Timer();
          TimerTask task = new Idle();
          own.schedule(task, 3_600_000);
          own.cancel();
          return task;
        });
    ScheduledExecutorService scheduler = Executors.newScheduledThreadPool(1);
    frees("a cancelled delay", () -> scheduler.schedule(new Idle(), 1, HOURS).cancel(false));
    frees(
        "an abandoned Guava future",
        () -> {
          SettableFuture<Object> future = SettableFuture.create();
          future.addListener(new Idle(), Runnable::run);
          return future;
        });
    for (BlockingQueue<Runnable> queue :
        List.<BlockingQueue<Runnable>>of(
            new LinkedBlockingQueue<>(),
            new ArrayBlockingQueue<>(8),
            new PriorityBlockingQueue<>(8, Comparator.comparingInt(unused -> 0)))) {
      ThreadPoolExecutor pool = poolOn(queue);
      occupy(pool);
      String of = " in a " + queue.getClass().getSimpleName();
      frees("a cancelled future" + of, () -> pool.submit(new Idle()).cancel(false));
      queue.clear();
      List<Consumer<Runnable>> removals =
          List.of(
              pool::remove,
              task -> queue.poll(),
              task -> queue.clear(),
              task -> queue.drainTo(new ArrayList<>()),
              task -> pool.shutdownNow());
      for (Consumer<Runnable> removal : removals) {
        frees(
            "removal " + removals.indexOf(removal) + of,
            () -> {
              Runnable task = new Idle();
              pool.execute(task);
              removal.accept(task);
              return task;
            });
      }
    }
  }

  /** The request holds what the work returns, and must be collected all the same. */
  private static void frees(String name, Callable<Object> work) throws Exception {
    WeakReference<Object> request = serve(work);
    for (int round = 0; round < 20 && !request.refersTo(null); round++) {
      System.gc();
    }
    System.out.println("= " + name + ": freed: " + (request.refersTo(null) ? "freed" : "kept"));
  }

  private static WeakReference<Object> serve(Callable<Object> work) throws Exception {
    List<Object> held = new ArrayList<>();
    in(
        "A",
        () -> {
          Trace.put(HELD, held);
          held.add(work.call());
        });
    return new WeakReference<>(held);
  }

  private void ids() throws Exception {
    cases.check(
        "one task of many requests, in a cached pool",
        "1000",
        () -> {
          ExecutorService cached = Executors.newCachedThreadPool();
          BlockingQueue<String> ids = new LinkedBlockingQueue<>();
          Runnable shared = () -> ids.add(Cases.id());
          IntStream.range(0, 1_000)
              .parallel()
              .forEach(n -> Trace.runWithId("r" + n, () -> cached.execute(shared)));
          Set<String> distinct = new HashSet<>();
          for (int n = 0; n < 1_000; n++) {
            distinct.add(ids.take());
          }
          distinct.remove(Cases.NONE);
          in(String.valueOf(distinct.size()), cases::note);
        });
    ExecutorService pool = Executors.newFixedThreadPool(2);
    cases.check(
        "take() of a class that is no queue",
        "A",
        () -> in("A", () -> pool.submit(() -> cases.note(new TicketQueue().take()))));
    CompletionService<Integer> service = new ExecutorCompletionService<>(pool);
    Callable<Object> collect =
        () -> {
          service.submit(() -> 1);
          return cases.note(service.take());
        };
    cases.check(
        "a completion service of one's own", "A", () -> in("A", () -> pool.submit(collect)));
    cases.check(
        "a completion service that A has used", "none", () -> in("B", () -> pool.submit(collect)));
    cases.check(
        "a rejection handler that waits for room",
        "A B",
        () -> {
          ThreadPoolExecutor full = poolOn(new ArrayBlockingQueue<>(1));
          CompletableFuture<Object> gate = occupy(full);
          full.setRejectedExecutionHandler(
              (task, unused) -> {
                gate.complete(1);
                try {
                  full.getQueue().offer(task, 1, HOURS);
                } catch (InterruptedException e) {
                  throw new IllegalStateException(e);
                }
              });
          in("A", () -> full.execute(cases::note));
          in("B", () -> full.execute(cases::note));
        });
    cases.check(
        "a shared task, after the queue was cleared",
        "B",
        () -> {
          ThreadPoolExecutor single = poolOn(new ArrayBlockingQueue<>(4));
          CompletableFuture<Object> gate = occupy(single);
          Runnable shared = cases::note;
          in("A", () -> single.execute(shared));
          single.getQueue().clear();
          in("B", () -> single.execute(shared));
          gate.complete(1);
        });
  }

  private static final class Idle extends TimerTask {
    @Override
    public void run() {}
  }

  private static final class TicketQueue {
    Object take() {
      return this;
    }
  }
}
