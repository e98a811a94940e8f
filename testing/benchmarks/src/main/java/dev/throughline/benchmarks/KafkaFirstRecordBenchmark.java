package dev.throughline.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** Beginning a request and sending its one record, which is consumed in a batch of 100. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class KafkaFirstRecordBenchmark {
  private static final int BATCH = 100;

  @Param({"BARE", "THROUGHLINE", "BRAVE", "OTEL"})
  public Library library;

  private KafkaHop hop;

  public KafkaFirstRecordBenchmark() {}

  @Setup
  public void setUp() throws Exception {
    hop = new KafkaHop(library.create(), 0);
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public void hop(Blackhole hole) throws Exception {
    hop.runAsNewRequests(BATCH, hole);
  }
}
