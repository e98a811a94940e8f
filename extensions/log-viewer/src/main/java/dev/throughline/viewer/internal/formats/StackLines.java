package dev.throughline.viewer.internal.formats;

import java.util.regex.Pattern;

/** Knows the lines of Java's, Node's, .NET's, Python's and Go's stack traces. */
final class StackLines {
  private static final Pattern FRAME =
      Pattern.compile(
          "\\s++(?:at |File \"|\\.\\.\\. \\d|Suppressed: |Caused by: |\\| |\\S{1,500}\\.(?:go|s):\\d)");
  private static final Pattern PHRASE =
      Pattern.compile(
          "Caused by: |Traceback \\(most recent|During handling of the above|The above exception"
              + "|goroutine \\d++ \\[|created by |[\\w./*()\\[\\]-]{1,300}\\([^()]*+\\)$");
  private static final Pattern EXCEPTION =
      Pattern.compile("[\\w.$]{0,300}(?:Exception|Error|Throwable)(?:: |$| \\[)");

  private StackLines() {}

  /** A line that only a stack trace has, even after a blank line. */
  static boolean isPartOfTrace(String line) {
    return isFrame(line) || PHRASE.matcher(line).lookingAt() || namesAnException(line);
  }

  static boolean isFrame(String line) {
    return FRAME.matcher(line).lookingAt();
  }

  static boolean namesAnException(String line) {
    return line.startsWith("Caused by: ") || EXCEPTION.matcher(line).lookingAt();
  }
}
