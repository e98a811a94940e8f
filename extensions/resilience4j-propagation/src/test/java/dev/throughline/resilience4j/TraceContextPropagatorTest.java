package dev.throughline.resilience4j;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.Trace;
import io.github.resilience4j.bulkhead.ThreadPoolBulkhead;
import io.github.resilience4j.bulkhead.ThreadPoolBulkheadConfig;
import io.github.resilience4j.core.ContextPropagator;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;

class TraceContextPropagatorTest {
  @Test
  void eachTaskOnOneThreadHasItsSubmittersIdOrNone() throws Exception {
    ThreadPoolBulkheadConfig config =
        ThreadPoolBulkheadConfig.custom()
            .coreThreadPoolSize(1)
            .maxThreadPoolSize(1)
            .contextPropagator(new TraceContextPropagator())
            .build();
    try (ThreadPoolBulkhead bulkhead = ThreadPoolBulkhead.of("stock", config)) {
      Callable<String> task = () -> String.valueOf(Trace.currentId());
      Callable<String> call = () -> bulkhead.submit(task).toCompletableFuture().get(60, SECONDS);

      assertThat(List.of(Trace.callWithId("A", call), call.call(), Trace.callWithId("B", call)))
          .containsExactly("A", "null", "B");
    }
  }

  @Test
  void aThreadGetsItsOwnIdBackAfterAFailureUnderTwoPropagators() {
    Runnable fails =
        () -> {
          throw new IllegalStateException(Trace.currentId());
        };
    var twice = List.of(new TraceContextPropagator(), new TraceContextPropagator());
    Runnable task = Trace.callWithId("A", () -> ContextPropagator.decorateRunnable(twice, fails));

    Trace.runWithId(
        "B",
        () -> {
          assertThatThrownBy(task::run).hasMessage("A");
          assertThat(Trace.currentId()).isEqualTo("B");
        });
  }
}
