package dev.throughline.internal.text;

/** Trims header text. Unlike {@code String.trim}, it leaves control characters to be rejected. */
public final class Blanks {
  private Blanks() {}

  public static String trim(String text) {
    return trim(text, 0, text.length());
  }

  public static String trim(String text, int start, int end) {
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
