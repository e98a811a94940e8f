package dev.throughline.store;

import static java.util.Objects.requireNonNull;

import dev.throughline.store.internal.foreign.OtherHooks;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The thread that moves rows from the queue into the file, so that no other waits for the disk. */
final class StoreWriter {
  private static final long IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long SWEEP_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);

  private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(5);

  // How long our hook stays for the others: with no new line, and in all.
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final long STAY_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final OtherHooks otherHooks = new OtherHooks();
  private final Retention retention;
  private final RowQueue queue;
  private final Losses losses = new Losses();
  private final LossReport report;
  private final Transactions transactions;
  private final Thread thread;

  private final Beginnings beginnings = new Beginnings();
  private final AtomicBoolean closeWanted = new AtomicBoolean();

  /** Completed when the writer has next begun a turn and found nothing left to do, or has ended. */
  private final AtomicReference<CompletableFuture<Boolean>> nextTurn =
      new AtomicReference<>(new CompletableFuture<>());

  /** Set when the JVM or the appender is stopping: when to give up on a file that stays busy. */
  private volatile @Nullable Long deadline;

  /** The hooks that ours is waiting for, after which it drains the queue; else null. */
  private volatile @Nullable Set<Thread> awaitedHooks;

  private volatile long lastBatch;
  private volatile boolean stopped;
  private volatile boolean refused;

  // The writer's own.
  private List<Row> batch = List.of();
  private long nextSweep = System.nanoTime();
  private boolean retentionIsBehind;

  /** The thread first asks {@code mayRun}, and ends if the answer is no. */
  StoreWriter(StoreSettings settings, Consumer<String> warnings, Predicate<StoreWriter> mayRun) {
    thread =
        new Thread(
            () -> {
              try {
                if (mayRun.test(this)) {
                  run();
                } else {
                  refused = true;
                  loseQueued();
                }
              } finally {
                requireNonNull(nextTurn.get()).complete(true);
              }
            },
            "throughline-log-store");
    retention = settings.retention();
    queue = new RowQueue(settings.queueSize());
    report = new LossReport(settings.file(), losses, warnings);
    transactions = new Transactions(settings.file(), retention, beginnings);
  }

  /** Fails for a file that cannot be used. One that is only busy is tried again later. */
  void open() throws SQLException, IOException {
    try {
      transactions.connect();
    } catch (SQLException e) {
      if (!StoreFile.isBusy(e)) {
        throw e;
      }
    }
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  void add(Row row) {
    if (!queue.offer(row)) {
      lose(row);
    }
    if (refused) {
      loseQueued();
    } else if (deadline != null && Thread.currentThread() != thread) {
      // The JVM may halt after this line, if our hook has ended or if another hook says so.
      Set<Thread> hooks = awaitedHooks;
      if (hooks == null || hooks.contains(Thread.currentThread())) {
        awaitTurn();
      }
    }
  }

  /** Counts what was logged before the file turned out to be unusable. */
  private void loseQueued() {
    for (List<Row> rows = queue.takeBatch(); !rows.isEmpty(); rows = queue.takeBatch()) {
      rows.forEach(this::lose);
      queue.done(rows);
    }
  }

  private void lose(Row row) {
    beginnings.note(row.requestId(), row.started());
    losses.add(row.requestId());
  }

  void lose(String requestId, Throwable cause) {
    report.blame(cause);
    losses.add(requestId);
  }

  long lost() {
    return losses.total();
  }

  int queued() {
    return queue.size();
  }

  /** Our shutdown hook. While it keeps the JVM alive, other threads need not wait for the disk. */
  void seeOutOtherHooks() {
    drain();
    Set<Thread> hooks = otherHooks.running();
    long began = System.nanoTime();
    lastBatch = began;
    awaitedHooks = hooks;
    while (thread.isAlive()
        && hooks.stream().anyMatch(Thread::isAlive)
        && System.nanoTime() - lastBatch < QUIET_NANOS
        && System.nanoTime() - began < STAY_NANOS) {
      LockSupport.parkNanos(IDLE_NANOS / 10);
    }
    awaitedHooks = null;
    drain();
  }

  /** Waits until all that was added is in the file, or reported as lost, and the file is closed. */
  void drain() {
    if (deadline == null) {
      deadline = System.nanoTime() + PATIENCE_NANOS;
    }
    closeWanted.set(true);
    awaitTurn();
  }

  /** Waits for a turn of the writer that begins after this call. */
  private void awaitTurn() {
    CompletableFuture<Boolean> turn = requireNonNull(nextTurn.get());
    LockSupport.unpark(thread);
    long patience = Math.max(0, requireNonNull(deadline) - System.nanoTime()) + GRACE_NANOS;
    if (thread.isAlive()) {
      // A copy, so that the timeout is this thread's alone. An interrupt does not end a join.
      turn.copy().completeOnTimeout(false, patience, TimeUnit.NANOSECONDS).join();
    }
  }

  void stop() {
    stopped = true;
    drain();
  }

  private void run() {
    boolean last = false;
    while (!last) {
      CompletableFuture<Boolean> turn = nextTurn.getAndSet(new CompletableFuture<>());
      try {
        last = stopped;
        boolean ending = deadline != null;
        // Closing syncs the disk, so a late line does not wait for that: an idle turn does it.
        boolean close = closeWanted.getAndSet(false) || last || (ending && queue.size() == 0);
        while (writeBatch()) {
          report.warn(false);
        }
        report.warn(ending);
        if (close) {
          closeFile();
        }
      } finally {
        turn.complete(true);
      }
      if (!last && requireNonNull(nextTurn.get()).getNumberOfDependents() == 0) {
        Thread.interrupted(); // Or the park would not wait.
        LockSupport.parkNanos(IDLE_NANOS);
      }
    }
  }

  /** Returns whether there is more to do at once. */
  private boolean writeBatch() {
    otherHooks.look();
    // Rows wait while retention catches up, or the file would outgrow its limit.
    if (batch.isEmpty() && !retentionIsBehind) {
      batch = queue.takeBatch();
    }
    List<Gap> gaps = losses.takeGaps();
    boolean sweep = System.nanoTime() - nextSweep >= 0;
    if (batch.isEmpty() && gaps.isEmpty() && !sweep && !retentionIsBehind) {
      return false;
    }
    boolean hadRows = !batch.isEmpty() || retentionIsBehind;
    try {
      retentionIsBehind = transactions.write(batch, gaps);
    } catch (SQLException | IOException | RuntimeException | Error e) {
      losses.putBack(gaps);
      if (e instanceof SQLException busy && StoreFile.isBusy(busy) && hadRows && isPatient()) {
        report.updateGapFile();
        LockSupport.parkNanos(IDLE_NANOS / 10);
        return true;
      }
      retentionIsBehind = false;
      report.blame(e);
      batch.forEach(this::lose);
    }
    report.updateGapFile();
    if (!batch.isEmpty()) {
      lastBatch = System.nanoTime();
    }
    queue.done(batch);
    batch = List.of();
    if (sweep) {
      nextSweep = System.nanoTime() + SWEEP_NANOS;
      sweepGapFiles();
    }
    return hadRows || retentionIsBehind || queue.size() > 0;
  }

  private boolean isPatient() {
    Long until = deadline;
    return until == null || System.nanoTime() - until < 0;
  }

  private void sweepGapFiles() {
    try {
      report.removeGapFilesBefore(Micros.now() - Micros.of(retention.maxAge()));
    } catch (IOException e) {
      // They are empty and mark no request that is left, so they can wait for the next sweep.
    }
  }

  private void closeFile() {
    try {
      transactions.close();
    } catch (SQLException e) {
      // What was committed stays in the write-ahead log, which the next connection reads.
    }
  }
}
