package dev.throughline.viewer.internal.formats;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads {@code key=value} pairs, where a value may be in double quotes. */
final class Logfmt {
  /** The pairs of a line, and whether it has nothing else. */
  record Pairs(Map<String, @Nullable Object> values, boolean areWholeLine) {}

  private final String line;
  private int at;

  private Logfmt(String line) {
    this.line = line;
  }

  static Pairs read(String line, IdKeys.Found ids) {
    return new Logfmt(line).pairs(ids);
  }

  private Pairs pairs(IdKeys.Found ids) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    boolean whole = true;
    while (at < line.length()) {
      int start = at;
      while (at < line.length() && isKeyCharacter(line.charAt(at))) {
        at++;
      }
      if (at > start && line.startsWith("=", at)) {
        String key = line.substring(start, at++);
        boolean isQuoted = line.startsWith("\"", at);
        String value = isQuoted ? quoted() : bare(whole);
        values.put(key, value);
        // "req.request_id" is logfmt's way of nesting.
        int dot = key.lastIndexOf('.') + 1;
        ids.offer(
            key.substring(0, dot),
            key.substring(dot),
            isQuoted || whole ? value : unpunctuated(value));
      } else if (at > start || !Character.isWhitespace(line.charAt(at++))) {
        whole = false;
        if (at > start + 1 && line.substring(start, at).chars().allMatch(Character::isLowerCase)) {
          ids.settle();
        }
      }
    }
    return new Pairs(values, whole);
  }

  /** Within prose, a value also ends at a bracket or comma, as in "[user=u1, tenant=t]". */
  private String bare(boolean untilBlank) {
    int start = at;
    while (at < line.length()
        && !Character.isWhitespace(line.charAt(at))
        && (untilBlank || ",;])}&".indexOf(line.charAt(at)) < 0)) {
      at++;
    }
    return line.substring(start, at);
  }

  private static String unpunctuated(String value) {
    int end = value.length();
    while (end > 0 && ".:'\"".indexOf(value.charAt(end - 1)) >= 0) {
      end--;
    }
    return value.substring(end > 0 && value.startsWith("'") ? 1 : 0, end);
  }

  private String quoted() {
    StringBuilder value = new StringBuilder();
    for (at++; at < line.length() && line.charAt(at) != '"'; at++) {
      int escape =
          line.charAt(at) == '\\' && at + 1 < line.length()
              ? "nrt\"\\".indexOf(line.charAt(at + 1))
              : -1;
      if (escape >= 0) {
        at++;
      }
      value.append(escape >= 0 ? "\n\r\t\"\\".charAt(escape) : line.charAt(at));
    }
    at++;
    return value.toString();
  }

  private static boolean isKeyCharacter(char c) {
    return Character.isLetterOrDigit(c) || "_.-@".indexOf(c) >= 0;
  }
}
