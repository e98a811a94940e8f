package dev.throughline.benchmarks;

import java.util.Arrays;

/** Compares two kinds of work by turns, so that a drifting machine slows both alike. */
final class Paired {
  /** A fixed amount of work. */
  interface Turn {
    void run() throws Exception;
  }

  /** Our rate over the other's: the median of the pairs, and its quartiles. */
  record Ratio(double low, double median, double high) {}

  private Paired() {}

  static Ratio compare(Turn other, Turn ours) throws Exception {
    return compare(240, other, ours);
  }

  /** An eighth as many pairs come first, to warm up. */
  static Ratio compare(int pairs, Turn other, Turn ours) throws Exception {
    double[] ratios = new double[pairs];
    for (int i = -pairs / 8; i < pairs; i++) {
      boolean oursFirst = i % 2 == 0;
      double first = time(oursFirst ? ours : other);
      double second = time(oursFirst ? other : ours);
      if (i >= 0) {
        ratios[i] = oursFirst ? second / first : first / second;
      }
    }
    Arrays.sort(ratios);
    return new Ratio(ratios[pairs / 4], ratios[pairs / 2], ratios[pairs * 3 / 4]);
  }

  private static long time(Turn turn) throws Exception {
    long start = System.nanoTime();
    turn.run();
    return System.nanoTime() - start;
  }
}
