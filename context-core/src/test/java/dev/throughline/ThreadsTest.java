package dev.throughline;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.fixtures.Seen;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ThreadsTest extends CoreTest {
  private final Seen seen = new Seen();
  private final ScheduledExecutorService pool = Executors.newSingleThreadScheduledExecutor();

  @AfterEach
  void stopPool() {
    pool.shutdownNow();
  }

  @Test
  void aThreadMadeDuringARequestInheritsNothing() throws Exception {
    assertThat(Trace.callWithId("A", () -> Trace.wrap(pool).submit(Seen::id).get())).isEqualTo("A");
    assertThat(pool.submit(Seen::id).get()).isEqualTo(Seen.NONE);
  }

  @Test
  void everyWayToSubmitCapturesAtSubmission() throws Exception {
    ScheduledExecutorService wrapped = Trace.callWithId("made", () -> Trace.wrap(pool));
    List<Callable<String>> tasks = List.of(Seen::id);
    try (Scope a = Trace.open("A")) {
      wrapped.execute(() -> seen.note(Seen.id()));
      wrapped.submit(() -> seen.note(Seen.id())).get();
      wrapped.submit(() -> seen.note(Seen.id()), 1).get();
      wrapped.schedule(() -> seen.note(Seen.id()), 1, MILLISECONDS).get();
      seen.note(wrapped.schedule(Seen::id, 1, MILLISECONDS).get());
      seen.note(wrapped.invokeAll(tasks).get(0).get());
      seen.note(wrapped.invokeAll(tasks, 60, SECONDS).get(0).get());
      seen.note(wrapped.invokeAny(tasks));
      seen.note(wrapped.invokeAny(tasks, 60, SECONDS));
    }
    assertThat(seen.take(9)).containsOnly("A");
  }

  @Test
  void aCallerThatRunsTheTaskItselfKeepsItsContext() throws Exception {
    CountDownLatch release = new CountDownLatch(1);
    ThreadPoolExecutor full =
        new ThreadPoolExecutor(
            1, 1, 0, SECONDS, new SynchronousQueue<>(), new ThreadPoolExecutor.CallerRunsPolicy());
    Future<Boolean> busy = full.submit(() -> release.await(60, SECONDS));
    TraceContext b = Trace.callWithId("B", Trace::current);
    try (Scope a = Trace.open("A")) {
      Trace.put("user", "u1");
      Trace.wrap(full).execute(() -> seen.at("full"));
      b.executor(Runnable::run).execute(() -> seen.at("direct"));
      assertThat(mdc()).isEqualTo(Map.of("requestId", "A", "user", "u1"));
      seen.at("caller");
    }
    release.countDown();
    busy.get();
    full.shutdown();
    assertThat(seen.all()).containsExactly("full=A", "direct=B", "caller=A");
  }

  @Test
  void aWrappedStageSeesTheRequestThatAttachedIt() {
    CompletableFuture<String> source = new CompletableFuture<>();
    CompletableFuture<Void> last;
    Supplier<String> supplier;
    try (Scope a = Trace.open("A")) {
      supplier = Trace.wrapSupplier(Seen::id);
      last =
          source
              .thenApply(Trace.wrapFunction(text -> text + Seen.id()))
              .handle(Trace.wrapBiFunction((text, error) -> text + Seen.id()))
              .whenComplete(Trace.wrapBiConsumer((text, error) -> seen.at(text)))
              .thenAccept(Trace.wrapConsumer(text -> seen.at("accept")));
    }
    Trace.runWithId("B", () -> source.complete(supplier.get()));
    last.join();
    assertThat(seen.all()).containsExactly("AAA=A", "accept=A");
  }

  @Test
  void eachRunOfAPeriodicTaskIsANewRequest() throws Exception {
    Runnable task = () -> seen.note(Seen.id() + Trace.current().fields());
    try (Scope a = Trace.open("A")) {
      Trace.put("user", "u1");
      Future<?> rate = Trace.wrap(pool).scheduleAtFixedRate(task, 0, 1, MILLISECONDS);
      Future<?> delay = Trace.wrap(pool).scheduleWithFixedDelay(task, 0, 1, MILLISECONDS);
      assertThat(seen.take(10))
          .doesNotHaveDuplicates()
          .allMatch(s -> s.matches("[-0-9a-f]{36}\\{}"));
      rate.cancel(false);
      delay.cancel(false);
    }
  }

  @Test
  void aTaskWrappedOutsideARequestHidesTheOneThatRunsIt() throws Exception {
    Callable<String> task = Trace.wrap(Seen::id);
    assertThat(Trace.callWithId("B", task)).isEqualTo(Seen.NONE);
  }
}
