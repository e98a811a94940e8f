package dev.throughline.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class StoreFixtureTest {
  /** A store as 0.1.0 wrote it. The store's own tests show that it opens whole. */
  static final Path VERSION_1 =
      Path.of(
          "../../extensions/log-store/src/test/resources/dev/throughline/store/version-1.sqlite");

  @Test
  void theVersion1FixtureNeverChanges() {
    assertThat(VERSION_1)
        .hasDigest("SHA-256", "78cc531604c1462af4cf0d5b7391675d5cb35e0519deeeeb477b7b1de326c9ef");
  }
}
