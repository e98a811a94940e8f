package dev.throughline.logging;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.junit.jupiter.api.Test;

/** Run by the matrix alone, on logstash-logback-encoder 5.0. */
class TooOldLibraryCheck {

  @Test
  void theEncoderIsRefusedByName() {
    assertThatIllegalStateException()
        .isThrownBy(JsonLineEncoder::new)
        .withMessageContaining("needs logstash-logback-encoder 5.3 or later");
  }
}
