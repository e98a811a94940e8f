package dev.throughline.benchmarks;

import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import java.util.stream.IntStream;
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

  @Param({
    "fields=0",
    "fields=3",
    "fields=30",
    "batch=10",
    "batch=500",
    "batch=5000",
    "foreign=10",
    "foreign=100"
  })
  public String work;

  private KafkaHop hop;
  private int batch;

  public GrowthBenchmark() {}

  @Setup
  public void setUp() throws Exception {
    int fields = size("fields", 0);
    batch = size("batch", 100);
    if (library == Library.BARE) {
      hop = new KafkaHop(library.create(), size("foreign", 0));
      return;
    }
    String[] names = IntStream.range(0, fields).mapToObj(i -> "field" + i).toArray(String[]::new);
    hop =
        new KafkaHop(
            new ThroughlinePropagation(TraceConfig.builder().fields(names).build()),
            size("foreign", 0));
    hop.run(
        1,
        () -> {
          if (Trace.current().fields().size() != fields) {
            throw new IllegalStateException("Not all fields arrived");
          }
        });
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
