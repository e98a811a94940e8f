package dev.throughline;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

/**
 * As {@link ModelTest}, for scopes that are opened on one thread and closed on any, while pools
 * erase their thread-locals.
 */
@SuppressWarnings("MustBeClosedChecker")
class ThreadsModelTest extends CoreTest {
  private static final LoopScopes<String> LOOPS = LoopScopes.taggedWith(String.class);
  private static final Propagator<Map<String, String>> INBOUND =
      Propagator.of("map", Carrier.forMap());

  /** A scope, and all that the MDC must hold while it is the innermost. */
  private record Open(Scope scope, boolean block, Map<String, String> logged) {}

  private static final class Worker {
    final ExecutorService thread = Executors.newSingleThreadExecutor();
    final List<Open> stack = new ArrayList<>();

    Map<String, String> logged() {
      return stack.isEmpty() ? Map.of() : stack.get(stack.size() - 1).logged();
    }

    void open(Callable<Scope> opening, boolean block, Map<String, String> logged) throws Exception {
      stack.add(new Open(thread.submit(opening).get(), block, logged));
    }
  }

  private final List<Worker> workers = Stream.generate(Worker::new).limit(3).toList();
  private final List<Scope> everOpened = new ArrayList<>();
  private final List<Throwable> leaksBefore = ScopeLeaks.unclosed();

  @AfterEach
  void cleanUp() {
    forgive(leaksBefore);
    ProcessSettings.stayStrict(true);
    workers.forEach(worker -> worker.thread.shutdown());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anySequenceOnAnyThreadsAgreesWithTheModel(boolean strict) throws Exception {
    ProcessSettings.stayStrict(strict);
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      for (int step = 0; step < 50; step++) {
        act(random, pick(random, workers), "v" + step);
        // Not every thread looks after every step, so that several marks can wait for one.
        check(pick(random, workers), "seed " + seed + ", step " + step);
      }
      for (Scope scope : everOpened) {
        close(pick(random, workers), scope);
      }
      everOpened.clear();
      for (Worker worker : workers) {
        assertThat(worker.stack).isEmpty();
        check(worker, "seed " + seed);
      }
    }
  }

  @Test
  void closesThatRaceWithTheOwnerNeverGiveItAWrongId() throws Exception {
    ExecutorService closer = workers.get(0).thread;
    for (int i = 0; i < 5_000; i++) {
      Scope handedOver = Trace.open("gone-" + i);
      closer.execute(handedOver::close);
      try (Scope own = Trace.open("own-" + i)) {
        assertThat(Trace.currentId()).isEqualTo("own-" + i).isEqualTo(MDC.get("requestId"));
      }
    }
    closer.submit(() -> {}).get();
    assertThat(Trace.currentId()).isNull();
    assertThat(mdc()).isEmpty();
  }

  private void act(Random random, Worker worker, String value) throws Exception {
    Map<String, String> logged = new HashMap<>(worker.logged());
    switch (random.nextInt(12)) {
      case 0, 1 -> {
        logged.put("requestId", value);
        worker.open(() -> Trace.open(value), false, logged);
      }
      case 2, 3 -> {
        String name = "field" + random.nextInt(3);
        logged.put(name, value);
        worker.open(() -> Trace.openField(name, value), true, logged);
      }
      case 4, 5 -> {
        Hop hop = INBOUND.receive(Map.of("x-request-id", value), "op");
        worker.open(() -> LOOPS.open(hop, value), false, Map.of("requestId", value));
      }
      case 6 -> {
        worker.thread.submit(ThreadsModelTest::eraseThreadLocals).get();
        worker.stack.clear();
      }
      default -> {
        if (!everOpened.isEmpty()) {
          close(worker, everOpened.get(Math.max(0, everOpened.size() - 1 - random.nextInt(6))));
        }
      }
    }
    worker.stack.stream()
        .map(Open::scope)
        .filter(scope -> !everOpened.contains(scope))
        .forEach(everOpened::add);
  }

  private void close(Worker closer, Scope scope) throws Exception {
    closer.thread.submit(scope::close).get();
    for (Worker owner : workers) {
      int index = owner.stack.stream().map(Open::scope).toList().indexOf(scope);
      if (index >= 0) {
        do {
          owner.stack.remove(index);
        } while (index < owner.stack.size() && (owner == closer || owner.stack.get(index).block()));
      }
    }
  }

  private static void check(Worker worker, String where) throws Exception {
    assertThat(worker.thread.submit(Trace::currentId).get())
        .as(where)
        .isEqualTo(worker.logged().get("requestId"));
    assertThat(worker.thread.submit(CoreTest::mdc).get()).as(where).isEqualTo(worker.logged());
  }

  /** What the common pool of Java 25 does to all thread-locals between tasks. */
  private static boolean eraseThreadLocals() throws ReflectiveOperationException {
    Field field = ScopeStack.class.getDeclaredField("OF_THREAD");
    field.setAccessible(true);
    ((ThreadLocal<?>) field.get(null)).remove();
    MDC.clear();
    return true;
  }

  private static <T> T pick(Random random, List<T> items) {
    return items.get(random.nextInt(items.size()));
  }
}
