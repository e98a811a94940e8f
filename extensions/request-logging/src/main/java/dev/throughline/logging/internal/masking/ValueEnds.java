package dev.throughline.logging.internal.masking;

import java.util.regex.Pattern;

/** Finds where the values of one text end, be they in quotes, in brackets or bare. */
final class ValueEnds {
  private static final String OPENERS = "[{(";
  private static final String CLOSERS = "]})";
  private static final String AFTER_VALUE = " \t\r\n,;&]})>\"'";
  private static final Pattern NEXT_KEY =
      Pattern.compile("[A-Za-z_][\\w.%\\[\\]-]*+(?: \\w++){0,2} ?[=:]|\\\\*+[\"']");
  private static final Pattern ESCAPED_BREAK =
      Pattern.compile("\\\\++(?:r\\\\++n|n(?:[\\w-]++[:=]|\\\\|\"))");

  private final Text text;

  /** Brackets before this place are known not to close, so nothing is searched twice. */
  private int unclosedUntil;

  ValueEnds(Text text) {
    this.text = text;
  }

  /** Returns the quote that opens here, with the backslashes of its depth in JSON, or nothing. */
  String quoteAt(int start) {
    int mark = text.skip(start, "\\");
    int escapes = mark - start;
    return text.isQuote(mark) && escapes < 16 && Integer.bitCount(escapes + 1) == 1
        ? text.part(start, mark + 1)
        : "";
  }

  /** Returns the place after the closing quote, or the line's end if there is none. */
  int ofQuoted(int start, String quote) {
    int depth = quote.length();
    char mark = quote.charAt(depth - 1);
    int lineEnd = -1;
    String triple = quote.repeat(3);
    if (text.startsWith(start, triple)) {
      int end = text.findBeforeTrace(start + triple.length(), triple);
      return text.startsWith(end, triple) ? end + triple.length() : end;
    }
    int escapes = 0;
    for (int i = start + depth; i < text.length(); i++) {
      char c = text.at(i);
      if (text.isBreak(i)) {
        lineEnd = lineEnd < 0 ? i : lineEnd;
        if (text.chars().startsWith("\tat ", i + 1)) {
          break;
        }
      } else if (c == mark && escapes % (2 * depth) == depth - 1) {
        if (lineEnd >= 0) {
          boolean opensAnother = text.isAny(i - depth, " =:,[{(");
          return !opensAnother && endsValue(i + 1) ? i + 1 : lineEnd;
        }
        if (depth == 1 && text.at(i + 1) == mark && !endsValue(i + 2)) {
          i++; // A doubled quote, as in SQL.
        } else if (endsValue(i + 1) || text.isAny(i + 1, ":/\\")) {
          return i + 1;
        }
      } else if (c == '"' && c == mark && escapes < depth - 1) {
        // The string around this one has ended.
        return lineEnd < 0 ? i - escapes : lineEnd;
      }
      escapes = c == '\\' ? escapes + 1 : 0;
    }
    return lineEnd < 0 ? text.length() : lineEnd;
  }

  /**
   * Returns the place after the closing bracket, or the line's end if there is none.
   *
   * @param json whether to go on into lines that continue indented JSON
   */
  int ofBrackets(int start, boolean json) {
    int depth = 0;
    int i = start;
    while (i < text.length()) {
      if (text.isBreak(i)) {
        int next = text.skip(i, " \t\r\n");
        boolean number = text.isBlank(next - 1) && Character.isDigit(text.at(next));
        if (!json || !(number || text.isAny(next, "\"'[]{}"))) {
          break;
        }
        i = next;
      }
      String quote = text.isAny(i - 1, "[{(,:= \t\n") ? quoteAt(i) : "";
      if (!quote.isEmpty()) {
        i = ofQuoted(i, quote);
        continue;
      }
      if (text.isAny(i, OPENERS)) {
        depth++;
      } else if (text.isAny(i, CLOSERS) && --depth == 0) {
        return i + 1;
      }
      i++;
    }
    unclosedUntil = i;
    return i;
  }

  boolean isUnclosed(int opener) {
    return opener < unclosedUntil;
  }

  /** Punctuation ends a bare value only where what follows looks like the text around it. */
  int ofBare(int start, boolean inQuery) {
    int i = start;
    while (!text.isBreak(i) && !text.isBlank(i)) {
      if ((inQuery && text.isAny(i, "&#")) || endsBare(i)) {
        break;
      }
      if (text.isAny(i, OPENERS) && !isUnclosed(i)) {
        int end = ofBrackets(i, false);
        i = isUnclosed(i) ? i + 1 : end;
      } else {
        i++;
      }
    }
    return i;
  }

  /** Takes in further words if a bracket or the next key ends them; else returns {@code end}. */
  int ofWords(int end, boolean orTheLinesEnd) {
    if (!text.isBlank(end)) {
      return end;
    }
    for (int i = end; i - end < Text.SIGHT && !text.isAny(i, "=:\"[{("); i++) {
      if (text.isBreak(i)) {
        return orTheLinesEnd ? i : end;
      }
      if (text.isAny(i, CLOSERS)
          || (text.isAny(i, ",;") && text.has(text.skip(i + 1, " "), NEXT_KEY))) {
        return text.skipBack(i, " \t");
      }
    }
    return end;
  }

  boolean endsValue(int i) {
    return text.isAny(i, AFTER_VALUE) || (text.at(i) == '.' && text.isAny(i + 1, " \r\n"));
  }

  private boolean endsBare(int i) {
    return switch (text.at(i)) {
      case ',', ';', '&', '|' -> endsValue(i + 1) || text.has(i + 1, NEXT_KEY);
      case ']', '}', ')', '>', '"', '\'' -> {
        int next = text.skip(i + 1, "]})>\"'");
        yield endsValue(next) || text.isAny(next, ":[{\\/<");
      }
      case '<' -> text.at(i + 1) == '/';
      case '\\' -> {
        int mark = text.skip(i, "\\");
        yield text.isQuote(mark) ? endsValue(mark + 1) : text.has(i, ESCAPED_BREAK);
      }
      default -> false;
    };
  }
}
