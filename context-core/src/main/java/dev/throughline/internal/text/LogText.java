package dev.throughline.internal.text;

import java.util.HexFormat;
import java.util.function.IntFunction;

/** Keeps other people's text from ending a log line, steering a terminal or reordering a line. */
public final class LogText {
  private static final int MAX_QUOTED = 80;

  private LogText() {}

  public static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (isControl(text.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  /** Writes each control character as its Java escape. */
  public static String escape(String text) {
    return replaceControls(
        text,
        c ->
            switch (c) {
              case '\n' -> "\\n";
              case '\r' -> "\\r";
              case '\t' -> "\\t";
              default -> unicodeEscape(c);
            });
  }

  /** For a terminal: keeps tabs, and writes the other controls as escapes that JSON reads back. */
  public static String escapeKeepingTabs(String text) {
    return replaceControls(text, c -> c == '\t' ? "\t" : unicodeEscape(c));
  }

  /** Writes a space for each control character. */
  public static String blankControls(String text) {
    return replaceControls(text, c -> " ");
  }

  /** The text escaped, shortened and in quotes, for a message. */
  public static String quote(String text) {
    String start = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    return '"' + escape(start) + '"';
  }

  private static String replaceControls(String text, IntFunction<String> replacement) {
    if (isPlain(text)) {
      return text;
    }
    StringBuilder replaced = new StringBuilder(text.length() + 16);
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (isControl(c)) {
        replaced.append(replacement.apply(c));
      } else {
        replaced.append(c);
      }
    }
    return replaced.toString();
  }

  private static String unicodeEscape(int c) {
    return "\\u" + HexFormat.of().toHexDigits((char) c);
  }

  private static boolean isControl(char c) {
    if (c < 0x7f) {
      return c < ' ';
    }
    // The ranges are the line and paragraph separators, and the controls of writing direction.
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069);
  }
}
