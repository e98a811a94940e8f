package dev.throughline.agent.internal.hooks;

import static dev.throughline.agent.internal.rewriting.Site.Kind.AFTER_NEW;
import static dev.throughline.agent.internal.rewriting.Site.Kind.AROUND;
import static dev.throughline.agent.internal.rewriting.Site.Kind.BEFORE_CALL;
import static dev.throughline.agent.internal.rewriting.Site.Kind.ENTRY;
import static dev.throughline.agent.internal.rewriting.Site.Kind.EXIT;
import static dev.throughline.agent.internal.rewriting.Site.Kind.INSTEAD_OF_CALL;
import static dev.throughline.agent.internal.rewriting.Site.Kind.RESULT;
import static dev.throughline.agent.internal.rewriting.Site.at;
import static dev.throughline.agent.internal.rewriting.Value.OWNER;
import static dev.throughline.agent.internal.rewriting.Value.SELF;

import dev.throughline.agent.internal.rewriting.Hook;
import dev.throughline.agent.internal.rewriting.Site;
import dev.throughline.agent.internal.rewriting.Value.Argument;
import dev.throughline.agent.internal.rewriting.Value.OwnField;
import dev.throughline.agent.internal.runtime.Contexts;
import dev.throughline.agent.internal.runtime.PoolQueues;
import dev.throughline.agent.internal.runtime.Pools;
import dev.throughline.agent.internal.runtime.Remembered;
import dev.throughline.agent.internal.runtime.Tasks;
import dev.throughline.agent.internal.runtime.Workers;
import java.util.ArrayList;
import java.util.List;

/** Where the JDK hands work from one thread to another, and where a worker shows itself. */
public final class JdkHooks {
  private static final String CONCURRENT = "java.util.concurrent.";
  private static final String TASK = "Ljava/util/concurrent/ForkJoinTask;";
  private static final int JAVA = Runtime.version().feature();

  private JdkHooks() {}

  /** What every hand-off relies on. */
  public static Hook workers() {
    List<Site> sites = new ArrayList<>();
    sites.add(
        at(EXIT, "dev.throughline.TraceContext", "<clinit>(")
            .calls(Contexts.class, "coreLoaded", OWNER));
    for (String queue :
        List.of(
            CONCURRENT + "ArrayBlockingQueue",
            CONCURRENT + "LinkedBlockingQueue",
            CONCURRENT + "LinkedTransferQueue",
            CONCURRENT + "PriorityBlockingQueue",
            CONCURRENT + "DelayQueue",
            CONCURRENT + "SynchronousQueue")) {
      sites.add(waits(queue, "take()"));
      sites.add(waits(queue, "poll(JLjava/util/concurrent/TimeUnit;)"));
    }
    for (String queue : List.of("*Queue", "*Deque")) {
      for (String method : List.of("take()", "poll(JLjava/util/concurrent/TimeUnit;)")) {
        sites.add(at(ENTRY, queue, method).calls(Workers.class, "takesFrom", SELF));
        // A home-made queue has no type to go by, and shows itself as it blocks.
        sites.add(
            at(BEFORE_CALL, queue, method).ofCall("wait(").calls(Workers.class, "waits", SELF));
        sites.add(
            at(BEFORE_CALL, queue, method).ofCall("await").calls(Workers.class, "waits", SELF));
      }
    }
    String service = CONCURRENT + "ExecutorCompletionService";
    sites.add(Site.field(service));
    sites.add(at(ENTRY, service, "submit(").calls(Workers.class, "submits", SELF));
    sites.add(at(RESULT, service, "take()").calls(Workers.class, "collected", SELF));
    sites.add(at(RESULT, service, "poll(J").calls(Workers.class, "collected", SELF));
    for (String method : List.of("takeFirst(", "takeLast(", "pollFirst(J", "pollLast(J")) {
      sites.add(waits(CONCURRENT + "LinkedBlockingDeque", method));
    }
    sites.add(waits("sun.nio.ch.SelectorImpl", "select("));
    sites.add(waits("sun.nio.ch.ServerSocketChannelImpl", "accept("));
    sites.add(waits("java.net.ServerSocket", "accept("));
    sites.add(polls("java.util.ArrayDeque", "pollFirst()"));
    sites.add(polls("java.util.LinkedList", "poll()"));
    sites.add(polls(CONCURRENT + "ConcurrentLinkedQueue", "poll()"));
    sites.add(polls(CONCURRENT + "ConcurrentLinkedDeque", "pollFirst()"));
    sites.add(polls(CONCURRENT + "ArrayBlockingQueue", "poll()"));
    sites.add(polls(CONCURRENT + "LinkedBlockingQueue", "poll()"));
    return new Hook("workers, which lose the id that they were started with", sites);
  }

  /** The hand-offs that this version of Java has. */
  public static List<Hook> handOffs() {
    List<Hook> hooks =
        new ArrayList<>(
            List.of(
                pools(), poolQueues(), scheduled(), forkJoin(), futures(), timers(), publishers()));
    if (JAVA >= 21) {
      String thread = "java.lang.VirtualThread";
      hooks.add(
          new Hook(
              "virtual threads",
              at(ENTRY, thread, "start(Ljdk/internal/vm/ThreadContainer;)")
                  .calls(Tasks.class, "virtualThreadStarts", SELF),
              at(AROUND, thread, "run(Ljava/lang/Runnable;)")
                  .calls(Tasks.class, "enterVirtualThread", SELF, new Argument(0))));
    }
    return hooks;
  }

  private static Hook pools() {
    String pool = CONCURRENT + "ThreadPoolExecutor";
    String worker = pool + "$Worker";
    String queue = CONCURRENT + "LinkedBlockingQueue";
    String node = queue + "$Node";
    return new Hook(
        "ThreadPoolExecutor",
        Site.field(worker),
        Site.field(node),
        Site.field(CONCURRENT + "FutureTask"),
        at(ENTRY, CONCURRENT + "FutureTask", "finishCompletion(")
            .calls(Pools.class, "futureEnds", SELF),
        at(BEFORE_CALL, queue, "clear()")
            .ofCall("fullyUnlock(")
            .calls(Pools.class, "emptied", new OwnField("head")),
        at(BEFORE_CALL, queue, "drainTo(Ljava/util/Collection;I)")
            .ofCall("unlock(")
            .calls(Pools.class, "emptied", new OwnField("head")),
        at(EXIT, worker, "<init>(Ljava/util/concurrent/ThreadPoolExecutor;Ljava/lang/Runnable;)")
            .calls(Pools.class, "workerMade", SELF, new Argument(1)),
        at(INSTEAD_OF_CALL, pool, "execute(")
            .ofCall("offer(Ljava/lang/Object;)Z")
            .calls(Pools.class, "offer"),
        at(EXIT, node, "<init>(Ljava/lang/Object;)")
            .calls(Pools.class, "nodeMade", SELF, new Argument(0)),
        at(RESULT, queue, "dequeue()").calls(Pools.class, "dequeued", new OwnField("head")),
        at(ENTRY, pool, "runWorker(L").calls(Pools.class, "workerStarts", new Argument(0)),
        at(RESULT, pool, "getTask()").calls(Pools.class, "fetched", new OwnField("workQueue")),
        at(INSTEAD_OF_CALL, pool, "runWorker(L").ofCall("run()V").calls(Pools.class, "run"));
  }

  private static Hook poolQueues() {
    String pool = CONCURRENT + "ThreadPoolExecutor";
    OwnField ofPool = new OwnField("workQueue");
    Argument task = new Argument(0);
    List<Site> sites = new ArrayList<>();
    sites.add(at(AROUND, pool, "reject(").calls(PoolQueues.class, "rejects", ofPool, task));
    sites.add(at(RESULT, pool, "remove(").calls(PoolQueues.class, "removed", ofPool, task));
    sites.add(at(EXIT, pool, "drainQueue(").calls(PoolQueues.class, "emptied", ofPool));
    for (String name : List.of("ArrayBlockingQueue", "LinkedBlockingDeque", "SynchronousQueue")) {
      String queue = CONCURRENT + name;
      String timed = "offer(Ljava/lang/Object;J";
      sites.add(at(ENTRY, queue, "put(").calls(PoolQueues.class, "puts", SELF, task));
      sites.add(at(EXIT, queue, "put(").calls(PoolQueues.class, "put", SELF, task));
      sites.add(at(ENTRY, queue, timed).calls(PoolQueues.class, "puts", SELF, task));
      sites.add(at(RESULT, queue, timed).calls(PoolQueues.class, "offered", SELF, task));
    }
    for (String name :
        List.of(
            "ArrayBlockingQueue",
            "LinkedBlockingDeque",
            "LinkedTransferQueue",
            "PriorityBlockingQueue")) {
      String queue = CONCURRENT + name;
      sites.add(at(RESULT, queue, "poll()").calls(PoolQueues.class, "polled", SELF));
      sites.add(
          at(RESULT, queue, "remove(Ljava/lang/Object;)")
              .calls(PoolQueues.class, "removed", SELF, task));
      for (String method : List.of("clear()", "drainTo(Ljava/util/Collection;I)", "removeIf(")) {
        sites.add(at(EXIT, queue, method).calls(PoolQueues.class, "emptied", SELF));
      }
    }
    return new Hook(
        "tasks that a rejection handler queues, or that are taken out of a queue", sites);
  }

  private static Hook scheduled() {
    String task = CONCURRENT + "ScheduledThreadPoolExecutor$ScheduledFutureTask";
    return new Hook(
        "ScheduledThreadPoolExecutor",
        Site.field(task),
        at(AFTER_NEW, CONCURRENT + "ScheduledThreadPoolExecutor", "schedule(")
            .ofCall("<init>(Ljava/util/concurrent/ScheduledThreadPoolExecutor;L")
            .calls(Tasks.class, "scheduled", new Argument(0), new Argument(1)),
        at(EXIT, task, "cancel(").calls(Tasks.class, "cancelled", SELF),
        at(AROUND, task, "run()").calls(Tasks.class, "enterScheduled", SELF));
  }

  private static Hook forkJoin() {
    String task = CONCURRENT + "ForkJoinTask";
    String pool = CONCURRENT + "ForkJoinPool";
    List<Site> sites = new ArrayList<>();
    sites.add(Site.field(task));
    sites.add(at(ENTRY, task, "fork()").calls(Tasks.class, "forked", SELF));
    sites.add(at(EXIT, task, "trySetCancelled(").calls(Tasks.class, "cancelled", SELF));
    sites.add(at(AROUND, task, "doExec()").calls(Tasks.class, "enterForked", SELF));
    sites.add(
        at(ENTRY, pool, "externalSubmit(" + TASK)
            .calls(Tasks.class, "submitted", SELF, new Argument(0)));
    if (JAVA >= 21) {
      sites.add(
          at(ENTRY, pool, "poolSubmit(Z" + TASK)
              .calls(Tasks.class, "submitted", SELF, new Argument(1)));
    }
    if (JAVA >= 25) {
      sites.add(
          at(
                  EXIT,
                  CONCURRENT + "DelayScheduler$ScheduledForkJoinTask",
                  "<init>(JJZLjava/lang/Runnable;Ljava/util/concurrent/Callable;Ljava/util/concurrent/ForkJoinPool;)")
              .calls(
                  Tasks.class,
                  "delayedInPool",
                  SELF,
                  new Argument(0),
                  new Argument(1),
                  new Argument(3),
                  new Argument(4),
                  new Argument(5)));
    }
    return new Hook("ForkJoinPool and parallel streams", sites);
  }

  private static Hook futures() {
    String inner = CONCURRENT + "CompletableFuture$";
    List<Site> sites = new ArrayList<>();
    for (String task : List.of("AsyncSupply", "AsyncRun")) {
      sites.add(made(inner + task));
      sites.add(at(AROUND, inner + task, "run()").calls(Tasks.class, "enterStage", SELF));
    }
    // The other kinds of stage only pass a result on.
    String stages =
        "UniApply UniAccept UniRun UniWhenComplete UniHandle UniExceptionally UniCompose"
            + " UniComposeExceptionally BiApply BiAccept BiRun OrApply OrAccept OrRun";
    for (String stage : stages.split(" ", -1)) {
      sites.add(made(inner + stage));
      sites.add(at(AROUND, inner + stage, "tryFire(I)").calls(Tasks.class, "enterStage", SELF));
    }
    sites.add(
        at(INSTEAD_OF_CALL, inner + "TaskSubmitter", "run()")
            .ofCall("execute(")
            .calls(Tasks.class, "delayIsOver"));
    return new Hook("CompletableFuture", sites);
  }

  private static Site made(String stage) {
    return at(EXIT, stage, "<init>(").calls(Tasks.class, "stageMade", SELF, new OwnField("fn"));
  }

  private static Hook timers() {
    return new Hook(
        "Timer",
        Site.field("java.util.TimerTask"),
        at(ENTRY, "java.util.TimerTask", "cancel()")
            .calls(Tasks.class, "timerCancelled", SELF, new OwnField("state")),
        at(BEFORE_CALL, "java.util.Timer", "sched(Ljava/util/TimerTask;JJ)")
            .ofCall("add(")
            .calls(Tasks.class, "timed", new Argument(0), new Argument(2)),
        at(INSTEAD_OF_CALL, "java.util.TimerThread", "mainLoop()")
            .ofCall("run()V")
            .calls(Tasks.class, "runTimed"));
  }

  private static Hook publishers() {
    String buffer = CONCURRENT + "SubmissionPublisher$BufferedSubscription";
    return new Hook(
        "SubmissionPublisher",
        at(ENTRY, buffer, "offer(").calls(Remembered.class, "fed", SELF),
        at(AROUND, buffer, "consumeNext(").calls(Remembered.class, "enterFed", SELF));
  }

  private static Site waits(String owner, String method) {
    return at(ENTRY, owner, method).calls(Workers.class, "waits", SELF);
  }

  private static Site polls(String owner, String method) {
    return at(RESULT, owner, method).calls(Workers.class, "polled", SELF);
  }
}
