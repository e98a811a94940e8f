package dev.throughline.benchmarks;

import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Reading the id inside a request. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class CurrentIdBenchmark {
  @Param({"FLOOR", "THROUGHLINE"})
  public Library library;

  private Propagation propagation;
  private AutoCloseable scope;

  public CurrentIdBenchmark() {}

  @Setup(Level.Iteration)
  public void enter() {
    propagation = library.create();
    Propagation.Caller caller = propagation.newCaller();
    scope = caller.enter();
    caller.checkArrived(read());
  }

  @TearDown(Level.Iteration)
  public void leave() throws Exception {
    scope.close();
  }

  @Benchmark
  public @Nullable String read() {
    return propagation.currentId();
  }
}
