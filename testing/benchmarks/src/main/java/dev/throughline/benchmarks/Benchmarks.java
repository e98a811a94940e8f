package dev.throughline.benchmarks;

import dev.throughline.benchmarks.Row.Against;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the benchmarks whose class name matches the argument, and prints Markdown tables. */
public final class Benchmarks {
  /** A class of benchmarks, with the half-seconds that it needs to warm up, and its rounds. */
  private record Suite(Class<?> type, int warmUps, int rounds) {}

  private static final List<Suite> SUITES =
      List.of(
          new Suite(GrpcBenchmark.class, 10, 3),
          new Suite(KafkaBenchmark.class, 4, 3),
          new Suite(RabbitBenchmark.class, 5, 2),
          new Suite(RabbitAmqp10Benchmark.class, 5, 2),
          new Suite(RabbitStreamBenchmark.class, 5, 2),
          new Suite(JmsBenchmark.class, 6, 2),
          new Suite(ServletBenchmark.class, 4, 3),
          new Suite(SqsBenchmark.class, 4, 2),
          new Suite(ScopeBenchmark.class, 2, 2),
          new Suite(NewIdBenchmark.class, 2, 2),
          new Suite(CurrentIdBenchmark.class, 2, 2),
          new Suite(LoggingBenchmark.class, 4, 2),
          new Suite(GrowthBenchmark.class, 3, 2));

  private Benchmarks() {}

  /** Exits with 1 if the run was noise. */
  public static void main(String[] args) throws Exception {
    Predicate<String> chosen =
        Pattern.compile(args.length == 0 ? "." : args[0], Pattern.CASE_INSENSITIVE).asPredicate();
    Map<String, Row> rows = new LinkedHashMap<>();
    for (Suite suite : SUITES) {
      if (chosen.test(suite.type().getSimpleName())) {
        System.err.println("Running " + suite.type().getSimpleName());
        for (List<RunResult> results : inRounds(suite)) {
          BenchmarkParams params = results.get(0).getParams();
          rows.computeIfAbsent(title(params), title -> newRow(suite.type(), title))
              .add(Library.valueOf(params.getParam("library")), Row.Figure.of(results));
        }
      }
    }
    List<String> lines = new ArrayList<>(rows.values().stream().map(Row::toMarkdown).toList());
    if (chosen.test("GrpcThroughput")) {
      lines.add(throughput("gRPC", GrpcThroughput::measure));
    }
    if (chosen.test("KafkaThroughput")) {
      lines.add(throughput("Kafka", KafkaThroughput::measure));
    }
    List<String> logLines = LogBenchmarks.run(chosen);
    System.out.printf(
        "%nJava %s, %d cores.%n", Runtime.version(), Runtime.getRuntime().availableProcessors());
    if (!lines.isEmpty()) {
      System.out.printf("%nEach cell: ns ±spread / bytes; + is less bare.%n%n");
      System.out.println(
          "| Work | Bare | Floor | Throughline | Brave | OpenTelemetry | Time ratio | Bytes ratio |");
      System.out.println("|---|---|---|---|---|---|---|---|");
      lines.forEach(System.out::println);
    }
    if (!logLines.isEmpty()) {
      System.out.printf(
          "%n| Work | Against | Ratio | Quartiles | Target |%n|---|---|---|---|---|%n");
      logLines.forEach(System.out::println);
    }
    boolean noise = rows.values().stream().anyMatch(Row::isNoise);
    if (noise) {
      System.out.println(
          "\nA library beat bare, so this run is noise. Repeat it on an idle machine.");
    }
    System.exit(noise ? 1 : 0);
  }

  /** Each round gives every library one JVM, so that a slow spell does not fall on one alone. */
  private static Collection<List<RunResult>> inRounds(Suite suite) throws RunnerException {
    Map<String, List<RunResult>> results = new LinkedHashMap<>();
    for (int round = 0; round < suite.rounds(); round++) {
      for (RunResult result : run(suite)) {
        results.computeIfAbsent(result.getParams().id(), id -> new ArrayList<>()).add(result);
      }
    }
    return results.values();
  }

  private static Collection<RunResult> run(Suite suite) throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include(Pattern.quote(suite.type().getName() + "."))
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .warmupIterations(suite.warmUps())
                .warmupTime(TimeValue.milliseconds(500))
                .measurementIterations(Math.max(10, 2 * suite.warmUps()))
                .measurementTime(TimeValue.milliseconds(100))
                .forks(1)
                .jvmArgs("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch", "-XX:+UseG1GC")
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.NORMAL)
                .output("target/jmh-" + suite.type().getSimpleName() + ".log")
                .build())
        .run();
  }

  private static String title(BenchmarkParams params) {
    String name = params.getBenchmark().substring(Benchmarks.class.getPackageName().length() + 1);
    String mdc = Boolean.parseBoolean(params.getParam("mdc")) ? ", MDC on" : ", MDC off";
    String fields = "0".equals(params.getParam("fields")) ? ", no fields" : ", three fields";
    return switch (name) {
      case "GrpcBenchmark.hop" -> "gRPC hop" + fields;
      case "KafkaBenchmark.hop" -> "Kafka record" + fields;
      case "RabbitBenchmark.hop" -> "RabbitMQ message" + fields;
      case "RabbitAmqp10Benchmark.hop" -> "AMQP 1.0 message" + fields;
      case "RabbitStreamBenchmark.hop" -> "Stream message" + fields;
      case "JmsBenchmark.hop" -> "JMS message";
      case "ServletBenchmark.hop" -> "Servlet filter";
      case "SqsBenchmark.hop" -> "SQS message" + fields;
      case "ScopeBenchmark.enter" -> "Enter and leave" + mdc;
      case "ScopeBenchmark.wrappedTask" -> "Wrapped task" + mdc;
      case "NewIdBenchmark.oneThread" -> "New id, one thread";
      case "NewIdBenchmark.twoThreads" -> "New id, two threads";
      case "CurrentIdBenchmark.read" -> "Read the id";
      case "LoggingBenchmark.json" -> "JSON line";
      case "LoggingBenchmark.disabledDebug" -> "Disabled DEBUG call";
      case "GrowthBenchmark.hop" -> "Kafka record, " + params.getParam("work");
      default -> name;
    };
  }

  private static Row newRow(Class<?> suite, String title) {
    return switch (suite.getSimpleName()) {
      case "GrpcBenchmark", "KafkaBenchmark" -> new Row(title, Against.ADDED, 0.5, 0.5);
      case "RabbitBenchmark" -> new Row(title, Against.ADDED, 0.25, 0.25);
      case "RabbitAmqp10Benchmark", "RabbitStreamBenchmark" ->
          new Row(title, Against.ADDED, 0.25, 0);
      case "ServletBenchmark" -> new Row(title, Against.ADDED, 0.65, 0);
      case "JmsBenchmark" -> new Row(title, Against.ADDED, 0, 0);
      case "ScopeBenchmark" -> new Row(title, Against.PEERS, 1.5, 0);
      case "NewIdBenchmark" -> new Row(title, Against.BARE, 0.2, 0);
      case "LoggingBenchmark" ->
          new Row(title, Against.BARE, title.startsWith("JSON") ? 1.3 : 1.5, 0);
      case "GrowthBenchmark" -> new Row(title, Against.ADDED, 0, 0);
      default -> new Row(title, Against.BARE, 0, 0);
    };
  }

  private static String throughput(String transport, Callable<Paired.Ratio> run) throws Exception {
    System.err.println("Running " + transport + "Throughput");
    Paired.Ratio ratio = run.call();
    return String.format(
        Locale.ROOT,
        "| %s throughput, three fields | | | | | | %.3f ±%.3f of bare (%s 0.95); by CPU time %.3f | |",
        transport,
        ratio.median(),
        ratio.margin(),
        ratio.median() >= 0.95 ? "reaches" : "**misses**",
        ratio.byCpu());
  }
}
