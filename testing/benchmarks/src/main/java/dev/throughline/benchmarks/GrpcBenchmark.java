package dev.throughline.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A new request and its one unary call. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class GrpcBenchmark {
  @Param public Library library;

  @Param({"0", "3"})
  public int fields;

  private Propagation propagation;
  private GrpcHop hop;

  public GrpcBenchmark() {}

  @Setup
  public void setUp() throws Exception {
    propagation = library.withFields(fields);
    hop = new GrpcHop(propagation);
  }

  @TearDown
  public void stop() {
    hop.stop();
  }

  @Benchmark
  public byte[] hop() throws Exception {
    try (AutoCloseable request = propagation.beginRequest()) {
      return hop.call();
    }
  }
}
