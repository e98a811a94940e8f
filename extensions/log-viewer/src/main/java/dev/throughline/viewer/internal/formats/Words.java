package dev.throughline.viewer.internal.formats;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds an id in free text, without taking a part of a longer id for it. */
final class Words {
  private static final int MAX_HEAD_FIELDS = 40;
  private static final Pattern FIELD = Pattern.compile("\"([^\"]*+)\"|[^\\s\\[\\](){}<>\"',;|]++");
  private static final Pattern PROSE = Pattern.compile("\\p{L}++ \\p{L}++(?:[ ,.]|$)");

  private Words() {}

  /** The fields that stand before a line's prose, which begins with two plain words in a row. */
  static Set<String> ofHead(String message) {
    Set<String> fields = new HashSet<>();
    Matcher field = FIELD.matcher(message);
    Matcher prose = PROSE.matcher(message);
    for (int i = 0; i < MAX_HEAD_FIELDS && field.find(); i++) {
      String word = field.group(1) != null ? field.group(1) : field.group();
      word = word.endsWith(":") ? word.substring(0, word.length() - 1) : word;
      fields.add(word);
      fields.add(word.substring(word.lastIndexOf(':') + 1));
      if (prose.region(field.start(), message.length()).lookingAt()) {
        break;
      }
    }
    fields.remove("");
    return fields;
  }

  /** Whether the id is one of these fields, or the value of one. */
  static boolean areAmong(Set<String> fields, String id) {
    return fields.contains(id) || fields.stream().anyMatch(field -> field.endsWith("=" + id));
  }

  static boolean contains(String text, String word) {
    for (int at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
      if (!continues(text, at - 1, -1) && !continues(text, at + word.length(), 1)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the word goes on at this place, looking in this direction. */
  private static boolean continues(String text, int index, int direction) {
    char next = charAt(text, index);
    char beyond = charAt(text, index + direction);
    return switch (next) {
      case '_', '-' -> true;
      case '.' -> Character.isLetterOrDigit(beyond); // But not a full stop.
      case ':' -> direction > 0 && Character.isDigit(beyond); // As in 0HLQ5:00000001.
      default -> Character.isLetterOrDigit(next);
    };
  }

  private static char charAt(String text, int index) {
    return index >= 0 && index < text.length() ? text.charAt(index) : ' ';
  }
}
