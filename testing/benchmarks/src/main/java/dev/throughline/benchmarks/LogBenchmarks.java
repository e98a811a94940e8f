package dev.throughline.benchmarks;

import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** The store's and the viewer's benchmarks, which need about 4 GB of disk while they run. */
final class LogBenchmarks {
  private interface Measure {
    Paired.Ratio in(Path folder) throws Exception;
  }

  private record Target(
      String name, String work, String against, Measure measure, double bound, boolean atLeast) {}

  private static final List<Target> TARGETS =
      List.of(
          new Target(
              "StoreRate",
              "Lines stored a second",
              "plain batched JDBC",
              StoreRate::measure,
              0.5,
              true),
          new Target(
              "StoreLookUp",
              "Time of a look-up in 10 million lines",
              "in 1 million",
              StoreLookUp::measure,
              2,
              false),
          new Target(
              "ShowSpeed",
              "Speed of `show` over 1 GB, in a 128 MB heap",
              "`jq`",
              ShowSpeed::measure,
              3,
              true));

  private LogBenchmarks() {}

  /** Returns a row of Markdown for each that is chosen. */
  static List<String> run(Predicate<String> chosen) throws Exception {
    List<String> rows = new ArrayList<>();
    for (Target target : TARGETS) {
      if (chosen.test(target.name())) {
        System.err.println("Running " + target.name());
        Paired.Ratio ratio = measure(target);
        boolean met =
            target.atLeast() ? ratio.median() >= target.bound() : ratio.median() <= target.bound();
        rows.add(
            String.format(
                Locale.ROOT,
                "| %s | %s | %.2f | %.2f to %.2f | %.1f or %s: %s |",
                target.work(),
                target.against(),
                ratio.median(),
                ratio.low(),
                ratio.high(),
                target.bound(),
                target.atLeast() ? "more" : "less",
                met ? "met" : "**missed**"));
      }
    }
    return rows;
  }

  private static Paired.Ratio measure(Target target) throws Exception {
    Path folder = Files.createTempDirectory(Path.of("target"), target.name());
    try {
      return target.measure().in(folder);
    } finally {
      try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
        for (Path file : files) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }
}
