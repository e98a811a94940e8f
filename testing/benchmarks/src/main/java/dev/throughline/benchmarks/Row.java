package dev.throughline.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.util.ListStatistics;

/** One piece of work: each library's time and bytes, and how ours compares. */
final class Row {
  /**
   * Nanoseconds and bytes for one operation. A shared machine has slow spells but no fast ones, so
   * the time is the lower quartile of all iterations. The spread is half the range of the forks'
   * medians.
   */
  record Figure(double nanos, double bytes, double spread) {
    static Figure of(List<RunResult> forks) {
      ListStatistics nanos = new ListStatistics();
      ListStatistics medians = new ListStatistics();
      ListStatistics bytes = new ListStatistics();
      for (RunResult fork : forks) {
        for (IterationResult iteration : fork.getAggregatedResult().getIterationResults()) {
          nanos.addValue(iteration.getPrimaryResult().getScore());
        }
        medians.addValue(fork.getPrimaryResult().getStatistics().getPercentile(50));
        bytes.addValue(
            requireNonNull(fork.getSecondaryResults().get("gc.alloc.rate.norm")).getScore());
      }
      return new Figure(
          nanos.getPercentile(25), bytes.getMean(), (medians.getMax() - medians.getMin()) / 2);
    }

    Figure less(Figure other) {
      return new Figure(nanos - other.nanos, bytes - other.bytes, spread);
    }

    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          nanos < 100 ? "%.1f ±%.1f / %.0f" : "%.0f ±%.0f / %.0f",
          nanos,
          spread,
          bytes);
    }
  }

  /** What the ratio is taken of. */
  enum Against {
    /** Each figure less bare, against the cheaper peer's. */
    ADDED,
    /** The whole figure, against the cheaper peer's. */
    PEERS,
    /** The whole figure, against bare. */
    BARE
  }

  /** The target, as a multiple of the floor, where the floor itself misses the usual one. */
  private static final double ABOVE_FLOOR = 1.25;

  private final String title;
  private final Against against;
  private final double timeTarget;
  private final double bytesTarget;
  private final Map<Library, Figure> figures = new TreeMap<>();

  /** A target of 0 is none. */
  Row(String title, Against against, double timeTarget, double bytesTarget) {
    this.title = title;
    this.against = against;
    this.timeTarget = timeTarget;
    this.bytesTarget = bytesTarget;
  }

  void add(Library library, Figure figure) {
    figures.put(library, figure);
  }

  /** No library can make a hop cheaper than it is without one. */
  boolean isNoise() {
    return against == Against.ADDED
        && figures.keySet().stream().anyMatch(library -> compared(library).nanos() < 0);
  }

  String toMarkdown() {
    StringJoiner cells = new StringJoiner(" | ", "| ", " |").add(title);
    for (Library library : Library.values()) {
      boolean added = against == Against.ADDED && library != Library.BARE;
      cells.add(
          figures.containsKey(library)
              ? added ? "+" + compared(library) : "" + figures.get(library)
              : "");
    }
    return cells
        .add(ratio(Figure::nanos, timeTarget))
        .add(ratio(Figure::bytes, bytesTarget))
        .toString();
  }

  private Figure compared(Library library) {
    Figure figure = requireNonNull(figures.get(library));
    return against == Against.ADDED
        ? figure.less(requireNonNull(figures.get(Library.BARE)))
        : figure;
  }

  private String ratio(java.util.function.ToDoubleFunction<Figure> measure, double target) {
    if (target == 0) {
      return "";
    }
    double best =
        (against == Against.BARE ? Stream.of(Library.BARE) : Stream.of(Library.BRAVE, Library.OTEL))
            .filter(figures::containsKey)
            .map(this::compared)
            .mapToDouble(measure)
            .min()
            .orElseThrow();
    double ratio = measure.applyAsDouble(compared(Library.THROUGHLINE)) / best;
    double floor =
        against == Against.ADDED && figures.containsKey(Library.FLOOR)
            ? measure.applyAsDouble(compared(Library.FLOOR)) / best
            : 0;
    return floor > target
        ? String.format(
            Locale.ROOT,
            "%.2f; %.2f of the floor (%s)",
            ratio,
            ratio / floor,
            verdict(ratio / floor, ABOVE_FLOOR))
        : String.format(Locale.ROOT, "%.2f (%s)", ratio, verdict(ratio, target));
  }

  private static String verdict(double ratio, double target) {
    return (ratio <= target ? "within " : "**misses** ") + target;
  }
}
