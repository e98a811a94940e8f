package dev.throughline.viewer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.internal.text.LogText;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Needs no browser: a class of character ranges means the same in Java as in JavaScript. */
class PageControlsTest {
  @Test
  void thePageEscapesTheCoresControlsButForTabsAndLineFeeds() throws IOException {
    Predicate<String> ofThePage = controlsOfThePage().asMatchPredicate();

    assertThat(characters(ofThePage))
        .containsExactly(characters(c -> !LogText.isPlain(c) && !"\t\n".contains(c)));
  }

  private static int[] characters(Predicate<String> chosen) {
    return IntStream.rangeClosed(0, Character.MAX_VALUE)
        .filter(c -> chosen.test(Character.toString(c)))
        .toArray();
  }

  private static Pattern controlsOfThePage() throws IOException {
    try (InputStream script = Throughline.class.getResourceAsStream("internal/page/files/dom.js")) {
      Matcher declaration =
          Pattern.compile("const CONTROLS = /(.+)/g;")
              .matcher(new String(requireNonNull(script).readAllBytes(), UTF_8));
      assertThat(declaration.find()).as("dom.js declares CONTROLS").isTrue();
      return Pattern.compile(declaration.group(1));
    }
  }
}
