package dev.throughline.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;

/** Compares two kinds of work by turns, so that a drifting machine slows both alike. */
final class Paired {
  /** A fixed amount of work. */
  interface Turn {
    void run() throws Exception;
  }

  /**
   * Our rate over the other's: the median of the pairs, and its quartiles.
   *
   * @param margin half the width of the median's 95% confidence interval
   * @param byCpu the same ratio from the CPU time of this process, summed over all turns
   */
  record Ratio(double low, double median, double high, double margin, double byCpu) {}

  private record Cost(double nanos, double cpuNanos) {}

  private static final OperatingSystemMXBean SYSTEM =
      ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);

  private Paired() {}

  static Ratio compare(Turn other, Turn ours) throws Exception {
    return compare(240, other, ours);
  }

  /** An eighth as many pairs come first, to warm up. */
  static Ratio compare(int pairs, Turn other, Turn ours) throws Exception {
    double[] ratios = new double[pairs];
    double otherCpu = 0;
    double ourCpu = 0;
    for (int i = -pairs / 8; i < pairs; i++) {
      boolean oursFirst = i % 2 == 0;
      Cost first = costOf(oursFirst ? ours : other);
      Cost second = costOf(oursFirst ? other : ours);
      Cost our = oursFirst ? first : second;
      Cost their = oursFirst ? second : first;
      if (i >= 0) {
        ratios[i] = their.nanos() / our.nanos();
        otherCpu += their.cpuNanos();
        ourCpu += our.cpuNanos();
      }
    }
    Arrays.sort(ratios);
    // How many pairs fall below the true median is binomial, with two deviations of this size.
    int reach = (int) Math.sqrt(pairs);
    double margin =
        (ratios[Math.min(pairs - 1, pairs / 2 + reach)] - ratios[Math.max(0, pairs / 2 - reach)])
            / 2;
    return new Ratio(
        ratios[pairs / 4], ratios[pairs / 2], ratios[pairs * 3 / 4], margin, otherCpu / ourCpu);
  }

  private static Cost costOf(Turn turn) throws Exception {
    long cpu = SYSTEM.getProcessCpuTime();
    long start = System.nanoTime();
    turn.run();
    return new Cost(
        (double) (System.nanoTime() - start), (double) (SYSTEM.getProcessCpuTime() - cpu));
  }
}
