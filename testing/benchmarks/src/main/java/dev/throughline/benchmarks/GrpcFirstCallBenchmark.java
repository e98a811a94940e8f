package dev.throughline.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Beginning a request and making its one call, so that nothing kept for a request is reused. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class GrpcFirstCallBenchmark {
  @Param({"BARE", "THROUGHLINE", "BRAVE", "OTEL"})
  public Library library;

  private Propagation propagation;
  private GrpcHop hop;

  public GrpcFirstCallBenchmark() {}

  @Setup
  public void setUp() throws Exception {
    propagation = library.create();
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
