package dev.throughline.store;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class StoreWriterTest extends StoreTest {
  @Test
  void linesLoggedBeforeAndAfterTheFileIsRefusedAreCountedAndLetGo() {
    StoreWriter writer =
        new StoreWriter(
            StoreSettings.parse(file.toString(), "1 day", "1MB", "10"), warning -> {}, w -> false);
    writer.add(Row.of(Row.Table.LINES, "A", 0, 0, false));
    writer.start();
    await().until(() -> writer.queued() == 0);
    writer.add(Row.of(Row.Table.LINES, "B", 0, 0, false));

    assertThat(writer.queued()).isZero();
    assertThat(writer.lost()).isEqualTo(2);
  }
}
