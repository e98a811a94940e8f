package dev.throughline.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The table's arithmetic. Nothing is timed here. */
class RowTest {
  private static Row row(double bare, double ours, double brave, double otel) {
    Row row = new Row("hop", Row.Against.ADDED, 0.25, 0.5);
    row.add(Library.BARE, new Row.Figure(bare, 100, 0));
    row.add(Library.THROUGHLINE, new Row.Figure(ours, 150, 0));
    row.add(Library.BRAVE, new Row.Figure(brave, 600, 0));
    row.add(Library.OTEL, new Row.Figure(otel, 300, 0));
    return row;
  }

  @Test
  void eachRatioIsOfWhatIsAddedAgainstTheBetterPeer() {
    assertThat(row(1000, 1100, 1200, 3000).toMarkdown())
        .endsWith("| 0.50 (**misses** 0.25) | 0.25 (within 0.5) |");
  }

  @Test
  void aLibraryThatBeatsBareMarksTheRunAsNoise() {
    assertThat(row(1000, 990, 1200, 3000).isNoise()).isTrue();
    assertThat(row(1000, 1010, 1200, 3000).isNoise()).isFalse();
  }

  @Test
  void whereTheFloorMissesTheTargetWeAreHeldToTheFloor() {
    Row row = row(1000, 1100, 1200, 3000);
    row.add(Library.FLOOR, new Row.Figure(1080, 110, 0));
    assertThat(row.toMarkdown())
        .endsWith("| 0.50; 1.25 of the floor (within 1.25) | 0.25 (within 0.5) |");
  }
}
