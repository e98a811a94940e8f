package dev.throughline.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** The Kafka hop again, for each record, as one kind of work grows. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class GrowthBenchmark {
  private static final int RECORDS = 5000;

  @Param({"BARE", "THROUGHLINE"})
  public Library library;

  @Param({"fields=30", "batch=10", "batch=5000", "foreign=10", "foreign=100"})
  public String work;

  private KafkaHop hop;
  private int batch;

  public GrowthBenchmark() {}

  @Setup
  public void setUp() throws Exception {
    batch = size("batch", 100);
    hop = new KafkaHop(library.withFields(size("fields", 0)), size("foreign", 0));
  }

  private int size(String kind, int otherwise) {
    return work.startsWith(kind) ? Integer.parseInt(work.substring(kind.length() + 1)) : otherwise;
  }

  @Benchmark
  @OperationsPerInvocation(RECORDS)
  public void hop(Blackhole hole) throws Exception {
    for (int sent = 0; sent < RECORDS; sent += batch) {
      hop.run(batch, hole);
    }
  }
}
