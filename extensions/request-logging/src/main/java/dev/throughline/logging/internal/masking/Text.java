package dev.throughline.logging.internal.masking;

import java.util.regex.Pattern;

/** A text that reads as line breaks beyond both its ends, and in which looking ahead is bounded. */
record Text(String chars) {
  /** How far a guess may look. It is what keeps the time linear. */
  static final int SIGHT = 128;

  int length() {
    return chars.length();
  }

  char at(int i) {
    return i >= 0 && i < chars.length() ? chars.charAt(i) : '\n';
  }

  boolean isAny(int i, String these) {
    return these.indexOf(at(i)) >= 0;
  }

  boolean isBreak(int i) {
    return at(i) == '\n' || at(i) == '\r';
  }

  boolean isBlank(int i) {
    return at(i) == ' ' || at(i) == '\t';
  }

  boolean isQuote(int i) {
    return at(i) == '"' || at(i) == '\'';
  }

  boolean startsWith(int i, String prefix) {
    return chars.startsWith(prefix, i);
  }

  /**
   * Tells whether the line break here leads to the frames of a stack trace, which no mask takes.
   */
  boolean isTrace(int i) {
    if (!isBreak(i)) {
      return false;
    }
    int line = startsWith(i, "\r\n") ? i + 2 : i + 1;
    int first = skip(line, "\t");
    return first > line && (startsWith(first, "at ") || startsWith(first, "... "));
  }

  /** Returns the place of this mark, of a stack trace's frames, or of the end. */
  int findBeforeTrace(int from, String mark) {
    int i = from;
    while (i < length() && !startsWith(i, mark) && !isTrace(i)) {
      i++;
    }
    return i;
  }

  int skip(int from, String these) {
    int i = from;
    while (i < length() && i - from < SIGHT && isAny(i, these)) {
      i++;
    }
    return i;
  }

  /** Returns where the run of these characters starts that ends before {@code end}. */
  int skipBack(int end, String these) {
    int i = end;
    while (i > 0 && end - i < SIGHT && isAny(i - 1, these)) {
      i--;
    }
    return i;
  }

  /** Returns the place of the first of these, of a line break, or of the end. */
  int find(int from, String these) {
    int i = from;
    while (!isBreak(i) && !isAny(i, these)) {
      i++;
    }
    return i;
  }

  /** Returns where a match that starts at {@code from} ends, or -1. */
  int match(int from, Pattern pattern) {
    if (from > length()) {
      return -1;
    }
    var matcher = pattern.matcher(chars).region(from, Math.min(length(), from + SIGHT));
    return matcher.lookingAt() ? matcher.end() : -1;
  }

  boolean has(int from, Pattern pattern) {
    return match(from, pattern) >= 0;
  }

  String part(int start, int end) {
    return chars.substring(start, end);
  }
}
