package dev.throughline.benchmarks;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.slf4j.MDC;

/** Entering and leaving a captured context, on a thread that has none. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class ScopeBenchmark {
  @Param({"FLOOR", "THROUGHLINE", "BRAVE", "OTEL"})
  public Library library;

  @Param({"true", "false"})
  public boolean mdc;

  private Propagation propagation;
  private Propagation.Caller caller;
  private Runnable task;
  private @Nullable String seen;

  public ScopeBenchmark() {}

  @Setup
  public void setUp() throws Exception {
    propagation = library.create(mdc, List.of());
    caller = propagation.newCaller();
    task = () -> seen = propagation.currentId();
    caller.checkArrived(wrappedTask());
    try (AutoCloseable scope = caller.enter()) {
      Map<String, String> logged = MDC.getCopyOfContextMap();
      if (mdc != (logged != null && logged.containsValue(caller.id()))) {
        throw new IllegalStateException("The MDC holds " + logged);
      }
    }
  }

  @Benchmark
  public @Nullable String enter() throws Exception {
    try (AutoCloseable scope = caller.enter()) {
      return propagation.currentId();
    }
  }

  /** Wraps a task in the caller's scope, and runs it after that has closed. */
  @Benchmark
  public @Nullable String wrappedTask() throws Exception {
    Runnable wrapped;
    try (AutoCloseable scope = caller.enter()) {
      wrapped = propagation.wrap(task);
    }
    wrapped.run();
    return seen;
  }
}
