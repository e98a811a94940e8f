package dev.throughline.viewer.internal.formats.records;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives keys that differ only in case and separators one spelling. */
public final class Spelling {
  /** Shorter keys mean too many things: {@code @t} is a time and {@code _t} is a type. */
  private static final int MIN_LETTERS = 3;

  private Spelling() {}

  public static String of(String key) {
    char[] letters = new char[key.length()];
    int count = 0;
    for (int i = 0; i < letters.length; i++) {
      if (Character.isLetterOrDigit(key.charAt(i))) {
        letters[count++] = Character.toLowerCase(key.charAt(i));
      }
    }
    return count < MIN_LETTERS ? key : new String(letters, 0, count);
  }

  /** The spellings of keys that have blanks between them. */
  public static Set<String> allOf(String keys) {
    return Stream.of(keys.split("\\s+")).map(Spelling::of).collect(Collectors.toUnmodifiableSet());
  }
}
