package dev.throughline.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.logging.Masking;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Times the parsers on hostile input. Its name keeps it out of the ordinary build. */
class LinearTimeCheck {
  private static final int SMALL = 16 * 1024;
  private static final int GROWTH = 16;

  /** Linear work takes 16 times as long, and quadratic work 256 times. */
  private static final int MAX_RATIO = 4 * GROWTH;

  /** Below this, a time says more about the clock than about the parser. */
  private static final long FLOOR_NANOS = 5_000;

  private static final List<String> UNITS =
      List.of(
          "a",
          "0",
          " ",
          ",",
          ";",
          "=",
          "\"",
          "-",
          "/",
          "%",
          "%41",
          "東",
          " ;",
          "a=b,",
          "a,",
          "Root;",
          "tenant=a,",
          "tenant=%E6;");

  static Stream<String> headers() {
    return Stream.concat(
        Stream.of(Format.values()).map(f -> f.header), Stream.of("baggage", "x-user"));
  }

  @ParameterizedTest
  @MethodSource("headers")
  void readingTakesTimeInProportionToTheHeader(String header) {
    assertLinear(header, value -> Subject.read(header, value));
  }

  @Test
  void writingTakesTimeInProportionToTheBaggageOfOthers() {
    assertLinear("outgoing baggage", value -> Subject.write(value, "tenant", "acme"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ":",
        "token=",
        "token=\"a\n",
        "token=\\\"a\n",
        "token=a( ",
        "token=[",
        "\"token\":[\n",
        "token=a,",
        "(pwd=a b ",
        "cookie=a=b; ",
        "://a:",
        "Bearer ",
        "<token>",
        " --token ",
        "value="
      })
  void maskingTakesTimeInProportionToTheText(String unit) {
    assertThat(ratio(text -> Masking.defaults().text("message", text), unit)).isLessThan(MAX_RATIO);
  }

  @Test
  void quadraticWorkIsNoticed() {
    Consumer<String> quadratic =
        value -> {
          for (int i = 0; i < value.length(); i += 64) {
            assertThat(value.indexOf(';', i)).isNegative();
          }
        };
    assertThat(ratio(quadratic, "a")).isGreaterThan(MAX_RATIO);
  }

  private static void assertLinear(String name, Consumer<String> parser) {
    double worst = 0;
    for (String unit : UNITS) {
      double ratio = ratio(parser, unit);
      assertThat(ratio).as("%s made of '%s'", name, unit).isLessThan(MAX_RATIO);
      worst = Math.max(worst, ratio);
    }
    System.out.printf(
        "%s: %d times the input takes at most %.1f times as long%n", name, GROWTH, worst);
  }

  /** Compares the best times, taken in turns, since the compiler and the collector only add. */
  private static double ratio(Consumer<String> parser, String unit) {
    String small = unit.repeat(SMALL / unit.length());
    String large = small.repeat(GROWTH);
    long bestSmall = Long.MAX_VALUE;
    long bestLarge = Long.MAX_VALUE;
    for (int round = 0; round < 20; round++) {
      bestSmall = Math.min(bestSmall, nanos(parser, small));
      bestLarge = Math.min(bestLarge, nanos(parser, large));
    }
    return (double) bestLarge / Math.max(bestSmall, FLOOR_NANOS);
  }

  private static long nanos(Consumer<String> parser, String input) {
    var threads = ManagementFactory.getThreadMXBean();
    long start = threads.getCurrentThreadCpuTime();
    parser.accept(input);
    return threads.getCurrentThreadCpuTime() - start;
  }
}
