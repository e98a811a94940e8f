package dev.throughline.internal.ids;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** What an id may be. */
public final class Ids {
  public static final int MAX_LENGTH = 128;
  private static final int MAX_PREFIX_LENGTH = 64;
  private static final String PUNCTUATION = "-_.:/@+=~|#{}";
  public static final String PREFIX_RULE =
      "up to " + MAX_PREFIX_LENGTH + " ASCII letters, digits and " + PUNCTUATION;
  private static final String RULE =
      "1 to " + MAX_LENGTH + " ASCII letters, digits and " + PUNCTUATION;

  private static final boolean[] ALLOWED = new boolean[256];

  static {
    for (char c = 0; c < 128; c++) {
      ALLOWED[c] = Character.isLetterOrDigit(c) || PUNCTUATION.indexOf(c) >= 0;
    }
  }

  private Ids() {}

  // Every inbound id passes one of these two loops, so neither has a branch for each character.
  public static boolean isValid(String id) {
    if (id.isEmpty() || id.length() > MAX_LENGTH) {
      return false;
    }
    boolean allowed = true;
    int bits = 0;
    for (int i = 0; i < id.length(); i++) {
      char c = id.charAt(i);
      bits |= c;
      allowed &= ALLOWED[c & 0xff];
    }
    return allowed && bits <= 0xff;
  }

  /** The id that these bytes are as they stand, or null. */
  @SuppressWarnings("deprecation") // That constructor is right for ASCII, and decodes nothing.
  public static @Nullable String from(byte[] bytes) {
    if (bytes.length == 0 || bytes.length > MAX_LENGTH) {
      return null;
    }
    boolean allowed = true;
    for (byte b : bytes) {
      allowed &= ALLOWED[b & 0xff];
    }
    return allowed ? new String(bytes, 0, 0, bytes.length) : null;
  }

  public static boolean isAllowed(char c) {
    return c < ALLOWED.length && ALLOWED[c];
  }

  /** The position of the first character that no id may hold, or -1. */
  public static int indexOfForbidden(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (!isAllowed(text.charAt(i))) {
        return i;
      }
    }
    return -1;
  }

  /** Why an invalid id is invalid, in words that give nothing of it away. */
  public static String causeOf(String invalid) {
    if (invalid.isEmpty()) {
      return "it is empty";
    }
    return invalid.length() > MAX_LENGTH
        ? "it has more than " + MAX_LENGTH + " characters"
        : "it has a character that is not allowed";
  }

  /** Checks an id that was given in code. */
  public static String checked(String id) {
    if (isValid(requireNonNull(id, "id"))) {
      return id;
    }
    int index = id.length() > MAX_LENGTH ? -1 : indexOfForbidden(id);
    String where = index < 0 ? "" : " (U+%04X at index %d)".formatted(id.codePointAt(index), index);
    throw new IllegalArgumentException("Invalid id: " + causeOf(id) + where + ". An id is " + RULE);
  }

  public static @Nullable String checkedOrNull(@Nullable String id) {
    return id == null || id.isBlank() ? null : checked(id);
  }

  public static boolean isValidPrefix(String prefix) {
    return prefix.length() <= MAX_PREFIX_LENGTH && indexOfForbidden(prefix) < 0;
  }
}
