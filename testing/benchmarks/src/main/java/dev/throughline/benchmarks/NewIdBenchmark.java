package dev.throughline.benchmarks;

import dev.throughline.IdGenerator;
import dev.throughline.TraceConfig;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** A new random UUID as text. "Bare" is the JDK's; the floor skips the secure key. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public class NewIdBenchmark {
  @Param({"BARE", "FLOOR", "THROUGHLINE"})
  public Library library;

  private IdGenerator generator;

  public NewIdBenchmark() {}

  @Setup
  public void setUp() {
    generator =
        switch (library) {
          case BARE -> () -> UUID.randomUUID().toString();
          case FLOOR ->
              () ->
                  new UUID(
                          ThreadLocalRandom.current().nextLong(),
                          ThreadLocalRandom.current().nextLong())
                      .toString();
          default -> TraceConfig.defaults().generator();
        };
    if (UUID.fromString(generator.newId()).equals(UUID.fromString(generator.newId()))) {
      throw new IllegalStateException("The generator repeats itself");
    }
  }

  @Benchmark
  public String oneThread() {
    return generator.newId();
  }

  @Benchmark
  @Threads(2)
  public String twoThreads() {
    return generator.newId();
  }
}
