package dev.throughline.agentbenchmarks;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.util.ListStatistics;

/** Measures every agent in rounds, and prints a Markdown table of the lower quartiles. */
public final class AgentBenchmarks {
  private static final int STARTS = 9;
  private static final int ROUNDS = 3;
  private static final String CPU = "Start-up, CPU ms";
  private static final String MEMORY = "Start-up, peak MiB";
  private static final String OUTSIDE = ", outside any request, ns";

  private final Map<String, Map<Rival, ListStatistics>> rows = new LinkedHashMap<>();

  private AgentBenchmarks() {}

  public static void main(String[] args) throws Exception {
    AgentBenchmarks table = new AgentBenchmarks();
    for (int i = 0; i < STARTS; i++) {
      for (Rival rival : Rival.values()) {
        StartUp.Used used = StartUp.under(rival);
        table.add(CPU, rival, used.millis());
        table.add(MEMORY, rival, used.mebibytes());
      }
    }
    for (int i = 0; i < ROUNDS; i++) {
      for (Rival rival : Rival.values()) {
        table.handOffs(rival);
      }
    }
    System.out.printf("%nJava %s.%n%n", Runtime.version());
    System.out.println(
        "| Work | Bare | Throughline | Without the MDC | OpenTelemetry | TTL | Ratio |");
    System.out.println("|---|---|---|---|---|---|---|");
    table.rows.keySet().forEach(title -> System.out.println(table.row(title)));
  }

  private void handOffs(Rival rival) throws RunnerException {
    System.err.println("Running " + rival);
    var options =
        new OptionsBuilder()
            .include(HandOffBenchmark.class.getName())
            .param("rival", rival.name())
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .warmupIterations(4)
            .warmupTime(TimeValue.milliseconds(500))
            .measurementIterations(10)
            .measurementTime(TimeValue.milliseconds(100))
            .forks(1)
            .jvmArgs("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch", "-XX:+UseG1GC")
            .jvmArgsAppend(rival.options().toArray(String[]::new))
            .shouldFailOnError(true)
            .output("target/jmh-" + rival + ".log");
    for (RunResult result : new Runner(options.build()).run()) {
      String title =
          (result.getParams().getBenchmark().endsWith("task") ? "A task" : "A stage")
              + (Boolean.parseBoolean(result.getParams().getParam("inRequest"))
                  ? ", in a request, ns"
                  : OUTSIDE);
      for (IterationResult iteration : result.getAggregatedResult().getIterationResults()) {
        add(title, rival, iteration.getPrimaryResult().getScore());
      }
    }
  }

  private void add(String title, Rival rival, double value) {
    rows.computeIfAbsent(title, key -> new EnumMap<>(Rival.class))
        .computeIfAbsent(rival, key -> new ListStatistics())
        .addValue(value);
  }

  private double figure(String title, Rival rival) {
    return requireNonNull(requireNonNull(rows.get(title)).get(rival)).getPercentile(25);
  }

  private String row(String title) {
    StringJoiner cells = new StringJoiner(" | ", "| ", " |").add(title);
    for (Rival rival : Rival.values()) {
      cells.add(String.format(Locale.ROOT, "%.0f", figure(title, rival)));
    }
    double bare = figure(title, Rival.BARE);
    double ours = figure(title, Rival.THROUGHLINE);
    double otel = figure(title, Rival.OTEL);
    if (title.equals(CPU) || title.equals(MEMORY)) {
      double target = title.equals(CPU) ? 0.1 : 0.2;
      cells.add(verdict((ours - bare) / (otel - bare), "what OpenTelemetry adds", target));
    } else if (title.endsWith(OUTSIDE)) {
      cells.add(verdict(ours / bare, "bare", 1.1));
    } else {
      cells.add(verdict(ours / Math.min(otel, figure(title, Rival.TTL)), "the faster peer", 1));
    }
    return cells.toString();
  }

  private static String verdict(double ratio, String of, double target) {
    return String.format(
        Locale.ROOT,
        "%.2f of %s (%s %s)",
        ratio,
        of,
        ratio <= target ? "within" : "**misses**",
        target);
  }
}
