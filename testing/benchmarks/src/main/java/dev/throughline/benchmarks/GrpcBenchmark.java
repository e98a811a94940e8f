package dev.throughline.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One blocking unary call, in process and on a direct executor, made by a caller with an id. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class GrpcBenchmark {
  @Param public Library library;

  private GrpcHop hop;
  private Propagation.Caller caller;
  private AutoCloseable scope;

  public GrpcBenchmark() {}

  @Setup
  public void setUp() throws Exception {
    Propagation propagation = library.create();
    hop = new GrpcHop(propagation);
    caller = propagation.newCaller();
  }

  @Setup(Level.Iteration)
  public void enter() {
    scope = caller.enter();
  }

  @TearDown(Level.Iteration)
  public void leave() throws Exception {
    scope.close();
  }

  @TearDown
  public void stop() {
    hop.stop();
  }

  @Benchmark
  public byte[] hop() {
    return hop.call();
  }
}
