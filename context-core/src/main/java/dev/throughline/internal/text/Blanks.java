package dev.throughline.internal.text;

/** Trims header text. Unlike {@code String.trim}, it leaves control characters to be rejected. */
public final class Blanks {
  private Blanks() {}

  public static String trim(String text) {
    return trim(text, 0, text.length());
  }

  public static String trim(String text, int start, int end) {
    int from = skip(text, start, end);
    int to = end;
    while (to > from && isBlank(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  /** The first place from {@code start} that holds no blank, or {@code end}. */
  public static int skip(String text, int start, int end) {
    int at = start;
    while (at < end && isBlank(text.charAt(at))) {
      at++;
    }
    return at;
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t';
  }
}
