package dev.throughline.benchmarks;

import java.util.Arrays;

/** Compares two kinds of work by turns, so that a drifting machine slows both alike. */
final class Paired {
  private static final int WARM_UP_PAIRS = 30;
  private static final int PAIRS = 240;

  /** A fixed amount of work. */
  interface Turn {
    void run() throws Exception;
  }

  /** Our rate over the other's: the median of the pairs, and its quartiles. */
  record Ratio(double low, double median, double high) {}

  private Paired() {}

  static Ratio compare(Turn other, Turn ours) throws Exception {
    double[] ratios = new double[PAIRS];
    for (int i = -WARM_UP_PAIRS; i < PAIRS; i++) {
      boolean oursFirst = i % 2 == 0;
      double first = time(oursFirst ? ours : other);
      double second = time(oursFirst ? other : ours);
      if (i >= 0) {
        ratios[i] = oursFirst ? second / first : first / second;
      }
    }
    Arrays.sort(ratios);
    return new Ratio(ratios[PAIRS / 4], ratios[PAIRS / 2], ratios[PAIRS * 3 / 4]);
  }

  private static long time(Turn turn) throws Exception {
    long start = System.nanoTime();
    turn.run();
    return System.nanoTime() - start;
  }
}
