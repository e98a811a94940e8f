package dev.throughline.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** A new request and its one record, which is consumed in a batch of 100. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class KafkaBenchmark {
  private static final int BATCH = 100;

  @Param public Library library;

  @Param({"0", "3"})
  public int fields;

  private KafkaHop hop;

  public KafkaBenchmark() {}

  @Setup
  public void setUp() throws Exception {
    hop = new KafkaHop(library.withFields(fields), 0);
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public void hop(Blackhole hole) throws Exception {
    hop.run(BATCH, hole);
  }
}
