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
              + "|Error has been observed at|Original Stack Trace:|The last packet "
              + "|goroutine \\d++ \\[|created by |[\\w./*()\\[\\]-]{1,300}\\([^()]*+\\)$");
  private static final Pattern EXCEPTION =
      Pattern.compile("[\\w.$]{0,300}(?:Exception|Error|Throwable)(?:: |$| \\[)");

  /** A class or a Go function, which has a dot in its name, alone or before a message. */
  private static final Pattern QUALIFIED =
      Pattern.compile(
          "[A-Za-z][\\w$/@%-]{0,200}+\\.(?:[\\w$/@%*()\\[\\].-]{1,300}+$"
              + "|(?:[\\w$]{1,100}+\\.){0,30}+[A-Z][\\w$]{0,200}+(?:: | \\())");

  private StackLines() {}

  /** A line that only a stack trace has, even after a blank line. */
  static boolean isPartOfTrace(String line) {
    return isFrame(line) || PHRASE.matcher(line).lookingAt() || namesAnExceptionClass(line);
  }

  /** Stricter than {@link #isPartOfTrace}, for text that has a head of its own. */
  static boolean isSurelyOfTrace(String text) {
    return isFrame(text)
        || text.startsWith("Traceback (")
        || text.startsWith("Caused by: ")
        || ((text.contains("Exception") || text.contains("Error")) && namesAnExceptionClass(text));
  }

  /** A line that opens a stack trace if frames follow it. */
  static boolean mayOpenTrace(String line) {
    return namesAnException(line) || QUALIFIED.matcher(line).lookingAt();
  }

  /** With its package, since a program's own line may well begin with "Error: ". */
  static boolean namesAnExceptionClass(String line) {
    return EXCEPTION.matcher(line).lookingAt() && QUALIFIED.matcher(line).lookingAt();
  }

  static boolean isFrame(String line) {
    return FRAME.matcher(line).lookingAt();
  }

  static boolean namesAnException(String line) {
    return line.startsWith("Caused by: ") || EXCEPTION.matcher(line).lookingAt();
  }
}
