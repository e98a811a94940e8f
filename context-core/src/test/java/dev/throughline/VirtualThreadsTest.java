package dev.throughline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.throughline.fixtures.Seen;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class VirtualThreadsTest extends CoreTest {
  private static final int THREADS = 100_000;

  @Test
  void oneHundredThousandVirtualThreadsEachKeepTheirOwnId() throws Exception {
    assumeTrue(Runtime.version().feature() >= 21, "Install JDK 21 or later, and set JAVA_HOME");
    ExecutorService threads =
        Trace.wrap(
            (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null));
    CountDownLatch allRunning = new CountDownLatch(THREADS);
    List<Future<String>> seen = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      try (Scope scope = Trace.open("id-" + i)) {
        seen.add(
            threads.submit(
                () -> {
                  String before = Seen.id();
                  allRunning.countDown();
                  allRunning.await();
                  return before + " " + Seen.id();
                }));
      }
    }
    for (int i = 0; i < THREADS; i++) {
      assertThat(seen.get(i).get()).isEqualTo("id-" + i + " id-" + i);
    }
    threads.shutdown();
  }
}
