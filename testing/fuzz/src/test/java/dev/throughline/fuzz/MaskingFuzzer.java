package dev.throughline.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.logging.Masking;

/** Jazzer's target for the secret scanner. */
public final class MaskingFuzzer {
  private static final Masking MASKING = Masking.defaults();
  private static final String TRACE = "\n\tat com.mill.Wheel.turn(Wheel.java:7)";

  private MaskingFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    String text = new String(input, UTF_8);

    // An exception in the scanner would replace the whole text, and so fail this too.
    assertThat(MASKING.text("message", text + TRACE + "\nX-Api-Key: k7q"))
        .endsWith(TRACE + "\nX-Api-Key: ***");
    assertThat(MASKING.text("message", text)).doesNotStartWith("*** (the masking rule threw java");

    String secret = "{\"token\":" + quoted(text) + ",\"n\":1}";
    String masked = "{\"token\":\"***\",\"n\":1}";
    assertThat(MASKING.text("message", secret)).isEqualTo(masked);
    assertThat(MASKING.text("message", quoted(secret))).isEqualTo(quoted(masked));
  }

  private static String quoted(String text) {
    String escaped = text.replace("\\", "\\\\").replace("\"", "\\\"");
    return '"' + escaped.replace("\n", "\\n").replace("\r", "\\r") + '"';
  }
}
