package com.acme;

import static com.acme.Cases.id;
import static com.acme.Cases.in;
import static com.acme.Cases.occupy;
import static com.acme.Cases.poolOn;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.throughline.Trace;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.CompletionHandler;
import java.nio.channels.Selector;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Every kind of hand-off in the JDK. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class JdkHandOffs {
  private final Cases cases = new Cases();

  private JdkHandOffs() {}

  public static void main(String[] args) throws Exception {
    JdkHandOffs all = new JdkHandOffs();
    all.pools();
    all.delays();
    all.forkJoin();
    all.stages();
    all.workers();
    if (Runtime.version().feature() >= 21) {
      all.virtualThreads();
    }
    System.exit(0);
  }

  private void pools() throws Exception {
    for (BlockingQueue<Runnable> queue :
        List.<BlockingQueue<Runnable>>of(
            new LinkedBlockingQueue<>(),
            new ArrayBlockingQueue<>(8),
            new LinkedBlockingDeque<>(),
            new LinkedTransferQueue<>(),
            new PriorityBlockingQueue<>(8, Comparator.comparingInt(unused -> 0)))) {
      ThreadPoolExecutor pool = poolOn(queue);
      Runnable shared = cases::note;
      cases.check(
          "one task from A, nobody and B, in a " + queue.getClass().getSimpleName(),
          "A none B",
          () -> {
            CompletableFuture<Object> gate = occupy(pool);
            in("A", () -> pool.execute(shared));
            pool.execute(shared);
            in("B", () -> pool.execute(shared));
            if (queue.stream().anyMatch(queued -> queued != shared)) {
              throw new AssertionError("The task was replaced");
            }
            gate.complete(1);
          });
      cases.check(
          "A's is taken out of a " + queue.getClass().getSimpleName(),
          "B",
          () -> {
            CompletableFuture<Object> gate = occupy(pool);
            in("A", () -> pool.execute(shared));
            in("B", () -> pool.execute(shared));
            queue.remove();
            gate.complete(1);
          });
    }
    cases.check(
        "a new worker's first task",
        "A",
        () -> in("A", () -> poolOn(new SynchronousQueue<>()).execute(cases::note)));
    cases.check(
        "a cached pool under many requests",
        "none",
        () -> {
          ExecutorService pool = Executors.newCachedThreadPool();
          List<Future<Boolean>> tasks = new ArrayList<>();
          for (int i = 0; i < 2_000; i++) {
            String id = "r" + i;
            in(id, () -> tasks.add(pool.submit(() -> id().equals(id))));
          }
          boolean allRight = true;
          for (Future<Boolean> task : tasks) {
            allRight &= task.get();
          }
          if (allRight) {
            pool.execute(cases::note);
          } else {
            in("some-wrong", cases::note);
          }
        });
    cases.check(
        "afterExecute has the task itself, and a failure leaves nothing behind",
        "A none",
        () -> {
          Runnable failing = () -> Integer.parseInt(cases.note("no number"));
          ThreadPoolExecutor pool =
              new ThreadPoolExecutor(1, 1, 1, SECONDS, new LinkedBlockingQueue<>()) {
                @Override
                protected void afterExecute(Runnable task, Throwable failure) {
                  if (task == failing && failure instanceof NumberFormatException) {
                    cases.note();
                  }
                }
              };
          in("A", () -> pool.execute(failing));
        });
    cases.check(
        "invokeAny from a task",
        "A A",
        () -> {
          ExecutorService pool = Executors.newFixedThreadPool(2);
          Callable<Object> slow =
              () -> {
                Thread.sleep(50);
                return cases.note(1);
              };
          in("A", () -> pool.submit(() -> cases.note(pool.invokeAny(List.of(slow)))));
        });
  }

  private void delays() throws Exception {
    List<ScheduledExecutorService> schedulers =
        new ArrayList<>(List.of(Executors.newScheduledThreadPool(1)));
    if (new ForkJoinPool(1) instanceof ScheduledExecutorService since25) {
      schedulers.add(since25);
    }
    for (ScheduledExecutorService scheduler : schedulers) {
      String of = " of " + scheduler.getClass().getSimpleName();
      cases.check(
          "a delay" + of,
          "A",
          () -> in("A", () -> scheduler.schedule(() -> cases.note(1), 1, MILLISECONDS)));
      cases.check(
          "a period" + of,
          "none",
          () -> in("A", () -> scheduler.scheduleAtFixedRate(cases::note, 0, 999, SECONDS)));
      cases.check(
          "a task that schedules itself" + of,
          "A none none",
          () -> in("A", () -> repeat(scheduler, 3)));
    }
    cases.check("a timer's delay", "A", () -> in("A", () -> new Timer().schedule(timerTask(), 1)));
    cases.check(
        "a timer's period",
        "none",
        () -> in("A", () -> new Timer().schedule(timerTask(), 1, 999_000)));
    cases.check(
        "delayedExecutor",
        "A",
        () ->
            in("A", () -> CompletableFuture.delayedExecutor(1, MILLISECONDS).execute(cases::note)));
  }

  private void repeat(ScheduledExecutorService scheduler, int times) {
    if (times > 0) {
      scheduler.schedule(() -> repeat(scheduler, cases.note(times - 1)), 1, MILLISECONDS);
    }
  }

  private TimerTask timerTask() {
    return new TimerTask() {
      @Override
      public void run() {
        cases.note();
      }
    };
  }

  private void forkJoin() throws Exception {
    ForkJoinPool pool = new ForkJoinPool(3);
    cases.check(
        "a parallel stream",
        "A A A A A A A A",
        () ->
            in(
                "A",
                () ->
                    pool.submit(() -> IntStream.range(0, 8).parallel().forEach(cases::note))
                        .get()));
    cases.check(
        "a task that is invoked, not forked",
        "A",
        () -> in("A", () -> ForkJoinTask.adapt(() -> cases.note()).invoke()));
    cases.check(
        "a task of no request, which B helps with",
        "none",
        () -> {
          ForkJoinPool single = new ForkJoinPool(1);
          occupy(single);
          ForkJoinTask<?> task = single.submit(() -> cases.note());
          in("B", task::invoke);
        });
  }

  private void stages() throws Exception {
    CompletableFuture<Integer> done = CompletableFuture.completedFuture(1);
    Map<String, Consumer<CompletableFuture<Integer>>> kinds = new LinkedHashMap<>();
    kinds.put("thenApply", future -> future.thenApply(cases::note));
    kinds.put("thenAccept", future -> future.thenAccept(cases::note));
    kinds.put(
        "thenRunAsync",
        future -> future.thenRunAsync(cases::note, Executors.newFixedThreadPool(1)));
    kinds.put("thenApplyAsync", future -> future.thenApplyAsync(cases::note, new ForkJoinPool(1)));
    kinds.put("whenComplete", future -> future.whenComplete((value, failure) -> cases.note()));
    kinds.put("handle", future -> future.handle((value, failure) -> cases.note(1)));
    kinds.put("thenCompose", future -> future.thenCompose(value -> cases.note(done)));
    kinds.put(
        "exceptionally",
        future -> future.thenApply(one -> 1 / (one - 1)).exceptionally(failure -> cases.note(1)));
    kinds.put(
        "exceptionallyCompose",
        future ->
            future
                .thenApply(one -> 1 / (one - 1))
                .exceptionallyCompose(failure -> cases.note(done)));
    kinds.put("thenCombine", future -> future.thenCombine(done, (one, other) -> cases.note(1)));
    kinds.put(
        "thenAcceptBoth", future -> done.thenAcceptBoth(future, (one, other) -> cases.note()));
    kinds.put("runAfterBoth", future -> future.runAfterBoth(done, cases::note));
    kinds.put(
        "applyToEither", future -> future.applyToEither(new CompletableFuture<>(), cases::note));
    kinds.put(
        "acceptEither", future -> future.acceptEither(new CompletableFuture<>(), cases::note));
    kinds.put(
        "runAfterEither", future -> future.runAfterEither(new CompletableFuture<>(), cases::note));
    kinds.put("allOf", future -> CompletableFuture.allOf(future, done).thenRun(cases::note));
    kinds.put("runAsync", future -> CompletableFuture.runAsync(cases::note));
    kinds.put(
        "supplyAsync",
        future ->
            CompletableFuture.supplyAsync(() -> cases.note(1), task -> new Thread(task).start()));
    for (var kind : kinds.entrySet()) {
      CompletableFuture<Integer> future = new CompletableFuture<>();
      cases.check(
          kind.getKey() + " by A, completed by B",
          "A",
          () -> {
            in("A", () -> kind.getValue().accept(future));
            in("B", () -> future.complete(1));
          });
    }
    cases.check(
        "a stage of no request, completed by B, who goes on",
        "none B",
        () -> {
          CompletableFuture<Integer> future = new CompletableFuture<>();
          future.thenRun(cases::note);
          in("B", () -> cases.note(future.complete(1)));
        });
  }

  private void workers() throws Exception {
    cases.check("a platform thread", "none", () -> in("A", () -> new Thread(cases::note).start()));
    Map<String, Callable<Object>> waits = new LinkedHashMap<>();
    waits.put("take", () -> new ArrayBlockingQueue<>(1, false, List.of(1)).take());
    waits.put("a deque's take", () -> new LinkedBlockingDeque<>(List.of(1)).take());
    waits.put("a timed poll", () -> new SynchronousQueue<>().poll(1, MILLISECONDS));
    waits.put("a queue of its own", () -> new Jobs().take());
    waits.put("a home-made queue that blocks", () -> new JobQueue().take());
    waits.put("select", () -> Selector.open().select(1));
    waits.put(
        "accept",
        () -> {
          ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
          try (var unused = new Socket(server.getInetAddress(), server.getLocalPort())) {
            return server.accept();
          }
        });
    ExecutorService pool = Executors.newFixedThreadPool(1);
    for (var wait : waits.entrySet()) {
      Callable<Object> task = () -> cases.note(cases.note(wait.getValue()).call());
      cases.check(
          "before and after " + wait.getKey(), "A none", () -> in("A", () -> pool.submit(task)));
      cases.check(
          "wrapped, around " + wait.getKey(),
          "A A",
          () -> in("A", () -> pool.submit(Trace.wrap(task))));
    }
    cases.checkSerial("a serial executor that drains", "B A", Draining::new);
    cases.checkSerial("a serial executor that chains", "B A", Chaining::new);
    cases.check(
        "one request's publisher, which B subscribed to",
        "A A",
        () -> {
          SubmissionPublisher<Integer> publisher = new SubmissionPublisher<>(pool, 4);
          in("B", () -> publisher.consume(cases::note));
          in("A", () -> List.of(1, 2).forEach(publisher::submit));
        });
    cases.check(
        "a file's completion handler",
        "A",
        () -> {
          var file = AsynchronousFileChannel.open(Path.of("pom.xml"));
          var handler =
              new CompletionHandler<Integer, Object>() {
                @Override
                public void completed(Integer bytes, Object attachment) {
                  cases.note();
                }

                @Override
                public void failed(Throwable failure, Object attachment) {}
              };
          in("A", () -> file.read(ByteBuffer.allocate(1), 0, null, handler));
        });
    cases.check(
        "a publisher's items",
        "B A",
        () -> {
          CompletableFuture<Object> gate = occupy(pool);
          SubmissionPublisher<Integer> publisher = new SubmissionPublisher<>(pool, 4);
          in("B", () -> publisher.consume(cases::note));
          in("B", () -> publisher.submit(1));
          in("A", () -> publisher.submit(2));
          gate.complete(1);
        });
  }

  private void virtualThreads() throws Exception {
    var virtual =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    cases.check(
        "a virtual thread that sleeps, and that B wakes",
        "A",
        () -> {
          CompletableFuture<Object> gate = new CompletableFuture<>();
          in(
              "A",
              () ->
                  virtual.submit(
                      () -> {
                        Thread.sleep(1);
                        return cases.note(gate.get());
                      }));
          while (gate.getNumberOfDependents() == 0) {
            Thread.onSpinWait();
          }
          in("B", () -> gate.complete(1));
        });
    cases.check(
        "a virtual worker",
        "none",
        () -> in("A", () -> virtual.submit(() -> cases.note(new JobQueue().take()))));
  }

  private static final class JobQueue {
    @SuppressWarnings("WaitNotInLoop")
    synchronized Object take() throws InterruptedException {
      wait(1);
      return this;
    }
  }

  private static final class Jobs extends LinkedBlockingQueue<Object> {
    private static final long serialVersionUID = 1;

    @Override
    public Object take() {
      return this;
    }
  }

  private record Draining(Executor pool, Queue<Runnable> tasks) implements Executor {
    Draining(Executor pool) {
      this(pool, new ConcurrentLinkedQueue<>());
    }

    @Override
    public void execute(Runnable task) {
      tasks.add(task);
      pool.execute(
          () -> {
            for (Runnable next = tasks.poll(); next != null; next = tasks.poll()) {
              next.run();
            }
          });
    }
  }

  /** Each task hands the next to the pool. */
  private static final class Chaining implements Executor {
    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private final Executor pool;
    private boolean busy;

    Chaining(Executor pool) {
      this.pool = pool;
    }

    @Override
    public synchronized void execute(Runnable task) {
      tasks.add(
          () -> {
            task.run();
            next();
          });
      if (!busy) {
        next();
      }
    }

    private synchronized void next() {
      Runnable next = tasks.poll();
      busy = next != null;
      if (busy) {
        pool.execute(next);
      }
    }
  }
}
