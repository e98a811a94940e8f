package dev.throughline;

/** Trims header text. Unlike {@code String.trim}, it leaves control characters to be rejected. */
final class Blanks {
  private Blanks() {}

  static String trim(String text) {
    return trim(text, 0, text.length());
  }

  static String trim(String text, int start, int end) {
    int from = start;
    int to = end;
    while (from < to && isBlank(text.charAt(from))) {
      from++;
    }
    while (to > from && isBlank(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t';
  }
}
