package dev.throughline;

import static dev.throughline.fixtures.Patience.await;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.fixtures.BrokenOffLoop;
import dev.throughline.fixtures.Seen;
import java.util.Comparator;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Where wrapping a pool is not enough, and what to do there. */
class PoolLimitsTest extends CoreTest {
  private final Seen seen = new Seen();
  private final CountDownLatch release = new CountDownLatch(1);
  private final ThreadPoolExecutor ordered =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          SECONDS,
          new PriorityBlockingQueue<>(4, Comparator.comparingInt(task -> ((Job) task).rank())));

  private record Job(int rank, Runnable work) implements Runnable {
    @Override
    public void run() {
      work.run();
    }
  }

  @AfterEach
  void stopPool() {
    release.countDown();
    ordered.shutdownNow();
  }

  @Test
  void aComparatorThatCastsIsHandedOurWrapper() {
    occupyThePool();
    Executor wrapped = Trace.wrap(ordered);
    wrapped.execute(new Job(2, () -> {}));
    assertThatThrownBy(() -> wrapped.execute(new Job(1, () -> {})))
        .isInstanceOf(ClassCastException.class);
  }

  @Test
  void aTaskThatWrapsItsOwnWorkKeepsItsRankAndItsId() throws Exception {
    occupyThePool();
    Trace.runWithId("A", () -> ordered.execute(new Job(2, Trace.wrap(() -> seen.at("second")))));
    Trace.runWithId("B", () -> ordered.execute(new Job(1, Trace.wrap(() -> seen.at("first")))));
    release.countDown();
    assertThat(seen.take(2)).containsExactly("first=B", "second=A");
  }

  @Test
  void aParallelStreamIgnoresAWrappedCommonPool() {
    var unused = Trace.wrap(ForkJoinPool.commonPool());
    Trace.runWithId("A", () -> Stream.of(1, 2).parallel().forEach(this::onTwoThreads));
    assertThat(seen.all()).containsExactlyInAnyOrder("A", Seen.NONE);
  }

  @Test
  void aParallelStreamsWrappedFunctionHasTheIdOnEveryThread() {
    Trace.runWithId(
        "A", () -> Stream.of(1, 2).parallel().forEach(Trace.wrapConsumer(this::onTwoThreads)));
    assertThat(seen.all()).containsExactly("A", "A");
  }

  @Test
  void aTaskThatItsSubmitterRunsEndsWhatItForgot() {
    Executor direct = Trace.wrap((Executor) Runnable::run);
    direct.execute(BrokenOffLoop::leave);
    seen.at("outside");
    try (Scope scope = Trace.open("A")) {
      direct.execute(BrokenOffLoop::leave);
      seen.at("inside");
    }
    assertThat(seen.all()).containsExactly("outside=none", "inside=A");
  }

  private void occupyThePool() {
    ordered.execute(
        new Job(0, () -> await().pollInSameThread().until(() -> release.getCount() == 0)));
  }

  /** Each of two elements waits for the other, so that one thread cannot take both. */
  private void onTwoThreads(int unusedElement) {
    seen.note(Seen.id());
    await().pollInSameThread().until(() -> seen.all().size() == 2);
  }
}
