package dev.throughline.viewer.internal.formats;

/** Finds an id in free text, without taking a part of a longer id for it. */
final class Words {
  private Words() {}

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
