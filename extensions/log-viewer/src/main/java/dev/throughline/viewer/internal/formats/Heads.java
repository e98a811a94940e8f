package dev.throughline.viewer.internal.formats;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the time and the level among the fields that open a line. A head ends where prose begins,
 * so that a date or the word ERROR in a message is left alone.
 */
final class Heads {
  private static final int REACH = 200;
  private static final int MAX_WORDS = 3;
  private static final String SEPARATORS = " \t|";

  /** A field that prose could have too, unlike a number, a dotted name or a level. */
  private static final Pattern WORD =
      Pattern.compile(
          "(?!(?:" + Levels.pattern() + "):?$)\\p{L}{2,}[,:]?|\\p{L}\\w*:\\p{L}.*|\\w+=.*");

  /** What may stand right before a time: syslog's priority, klog's level, a bracket or a key. */
  private static final Pattern LEAD =
      Pattern.compile(
          "<\\d{1,3}>|[IWEF](?=\\d{4})|(?:[A-Z]{4})?\\[(?:[A-Z] )?|[(\"<]|[A-Z]{4,8}:(?=\\d)"
              + "|(?:time|ts|timestamp)=\"?");

  private static final Pattern ACCESS_LOG_TIME = Pattern.compile("\\[\\d\\d/\\w{3}/\\d{4}:");
  private static final Pattern LEVEL_FOLLOWS =
      Pattern.compile("[\\]\\s|:-]++\\[?(?:" + Levels.pattern() + ")\\b");
  private static final Pattern FIELD_FOLLOWS =
      Pattern.compile("\\s\\s|\\t| ?[\\[\\]|:-]| \\w+\\.\\w");

  /** A level's name, and the text without it. */
  record Level(String name, String rest) {}

  private Heads() {}

  static Layout.@Nullable Match layoutOf(String marked) {
    for (Layout layout : Layouts.HEADS) {
      Layout.Match head = layout.at(marked, 0);
      if (head != null) {
        return head;
      }
    }
    return null;
  }

  static Layout.@Nullable Match timeAt(String text, int index) {
    if (index < text.length() && Character.isLetterOrDigit(text.charAt(index))) {
      for (Layout layout : Layouts.TIMES) {
        Layout.Match time = layout.at(text, index);
        if (time != null) {
          return time;
        }
      }
    }
    return null;
  }

  static Layout.@Nullable Match timeIn(String line) {
    Layout.Match first = timeAt(line, 0);
    if (first != null || line.indexOf(':') < 0) {
      return first;
    }
    int words = 0;
    int fields = 0;
    for (int at = skipSeparators(line, 0); at < Math.min(line.length(), REACH); fields++) {
      Matcher lead = LEAD.matcher(line).region(at, line.length());
      Layout.Match time = timeAt(line, lead.lookingAt() ? lead.end() : at);
      if (time != null) {
        return isInHead(line, time, at, fields, words) ? time : null;
      }
      int end = endOfField(line, at);
      words += WORD.matcher(line).region(at, end).matches() ? 1 : 0;
      if (words > MAX_WORDS) {
        break;
      }
      at = skipSeparators(line, end);
    }
    return null;
  }

  private static boolean isInHead(String line, Layout.Match time, int at, int fields, int words) {
    if (fields == 0
        || follows(ACCESS_LOG_TIME, line, at)
        || follows(LEVEL_FOLLOWS, line, time.end())) {
      return true;
    }
    // One word may be a program's or, before the milliseconds of Python and Log4j, a logger's name.
    boolean afterName =
        (fields == 1 && line.indexOf(':') >= at - 2) || line.startsWith(",", time.end() - 4);
    return time.end() < line.length() && (words == 0 || (words == 1 && afterName));
  }

  /** The level in the head of a line that no longer has its time, or null. */
  static @Nullable Level levelIn(String text) {
    int words = 0;
    boolean afterWord = false;
    int at = skipSeparators(text, 0);
    while (at < Math.min(text.length(), REACH) && words <= MAX_WORDS && text.charAt(at) != '"') {
      Layout.Match mark = levelAt(text, at);
      String name = mark == null ? null : Levels.ofMark(mark.matcher().group("level"));
      if (mark != null && name != null) {
        boolean mayBeProse =
            afterWord
                && Character.isLetter(text.charAt(at))
                && (mark.part("bare") != null
                    ? !follows(FIELD_FOLLOWS, text, mark.end())
                    : Character.isLowerCase(text.charAt(mark.end() - 2)));
        if (!mayBeProse) {
          return new Level(name, without(text, at, mark.end()));
        }
        // After one word only, which may be a logger's name, a level in capitals still counts.
        if (words == 1 && mark.part("bare") != null) {
          return new Level(name, text);
        }
      }
      // A level may share its brackets with the time or a thread.
      int end =
          text.charAt(at) == '[' && levelAt(text, at + 1) != null ? at + 1 : endOfField(text, at);
      afterWord = WORD.matcher(text).region(at, end).matches() && text.charAt(end - 1) != ':';
      words += afterWord && text.lastIndexOf('=', end) < at ? 1 : 0;
      at = skipSeparators(text, end);
      afterWord =
          afterWord && at == end + 1 && text.charAt(end) == ' ' && text.lastIndexOf('=', end) < 0;
    }
    return null;
  }

  private static Layout.@Nullable Match levelAt(String text, int index) {
    for (Layout layout : Layouts.LEVELS) {
      Layout.Match mark = layout.at(text, index);
      if (mark != null) {
        return mark;
      }
    }
    return null;
  }

  private static String without(String text, int start, int end) {
    return text.substring(0, start) + text.substring(end).stripLeading();
  }

  private static boolean follows(Pattern pattern, String text, int index) {
    return pattern.matcher(text).region(index, text.length()).lookingAt();
  }

  /** What is in square brackets is one field, blanks and all. */
  private static int endOfField(String text, int start) {
    int close = text.charAt(start) == '[' ? text.indexOf(']', start) : -1;
    if (close > 0) {
      return close + 1;
    }
    int end = start + 1;
    while (end < text.length() && SEPARATORS.indexOf(text.charAt(end)) < 0) {
      end++;
    }
    return end;
  }

  private static int skipSeparators(String text, int start) {
    int at = start;
    while (at < text.length() && SEPARATORS.indexOf(text.charAt(at)) >= 0) {
      at++;
    }
    return at;
  }
}
