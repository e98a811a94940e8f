package dev.throughline.logging.internal.masking;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds a value that is written on the lines below its key, as in YAML. */
final class Blocks {
  private static final Pattern BLOCK_MARK =
      Pattern.compile("[|>][0-9+-]{0,2}+ *+(?:#[^\\r\\n\\\\]*+)?(?=[\\r\\n]|\\\\[rn])");
  private static final Pattern KEY = Pattern.compile("[\\w.\"' -]++[:=](?!=*+$|=*+[\\r\\n])|[-#]");

  private Blocks() {}

  /** Returns what follows a mark such as {@code >-}, or a separator that ends its line. */
  static @Nullable Secret below(Text text, Key key, int value) {
    int mark = text.match(value, BLOCK_MARK);
    int lineEnd = mark < 0 ? value : mark;
    if (breakAt(text, lineEnd) == 0) {
      return null;
    }
    int end = endOfIndented(text, lineEnd, indentOf(text, key), mark < 0);
    int start = mark < 0 ? text.skip(lineEnd + breakAt(text, lineEnd), " \t\r\n") : value;
    return end > lineEnd ? new Secret(start, end) : null;
  }

  /** Returns the lines between a bracket that ends its line and the one that closes it. */
  static @Nullable Secret inBrackets(Text text, Key key, int opener) {
    int lineEnd = text.skip(opener + 1, " \t");
    return text.isBreak(lineEnd) ? below(text, key, lineEnd) : null;
  }

  /** Takes in the lines that continue a bare value, after a backslash or by their indentation. */
  static int endOfContinued(Text text, Key key, int endOfFirstLine) {
    int end = endOfFirstLine;
    while (breakAt(text, end) > 0 && text.isBreak(end) && !text.isTrace(end)) {
      int line = end + breakAt(text, end);
      int first = text.skip(line, " ");
      boolean folded =
          startsItsLine(text, key) && first - line > indentOf(text, key) && !text.has(first, KEY);
      if (text.isBreak(first) || !(folded || text.at(end - 1) == '\\')) {
        break;
      }
      end = text.find(first, "");
    }
    return end;
  }

  static boolean startsItsLine(Text text, Key key) {
    return startsLine(text, text.skipBack(key.start(), " \t-\"'"));
  }

  private static int endOfIndented(Text text, int lineEnd, int indent, boolean orListItems) {
    boolean escaped = !text.isBreak(lineEnd);
    int end = lineEnd;
    int i = lineEnd;
    while (breakAt(text, i) > 0 && !text.isTrace(i)) {
      int line = i + breakAt(text, i);
      i = text.skip(line, " \t");
      if (breakAt(text, i) > 0) {
        continue;
      }
      boolean item = orListItems && i - line == indent && text.startsWith(i, "- ");
      if (i == text.length() || (i - line <= indent && !item)) {
        break;
      }
      while (!text.isBreak(i) && !(escaped && (breakAt(text, i) > 0 || text.at(i) == '"'))) {
        i += escaped && text.at(i) == '\\' && !text.isBreak(i + 1) ? 2 : 1;
      }
      end = i;
    }
    return end;
  }

  private static int indentOf(Text text, Key key) {
    int line = key.start();
    while (!startsLine(text, line) && key.start() - line < Text.SIGHT) {
      line--;
    }
    return text.skip(line, " \t-") - line;
  }

  private static boolean startsLine(Text text, int i) {
    return text.isBreak(i - 1) || text.startsWith(i - 2, "\\n");
  }

  /** Returns the length of the line break here, which may be escaped as in a JSON string. */
  private static int breakAt(Text text, int i) {
    if (text.startsWith(i, "\\r\\n")) {
      return 4;
    }
    if (text.startsWith(i, "\r\n") || text.startsWith(i, "\\n")) {
      return 2;
    }
    return i < text.length() && text.isBreak(i) ? 1 : 0;
  }
}
