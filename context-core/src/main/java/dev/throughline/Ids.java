package dev.throughline;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What an id may be. */
final class Ids {
  static final int MAX_LENGTH = 128;
  static final String PUNCTUATION = "-_.:/@+=~|#{}";
  static final String RULE = "1 to " + MAX_LENGTH + " ASCII letters, digits and " + PUNCTUATION;

  private static final boolean[] ALLOWED = new boolean[128];

  static {
    for (char c = 0; c < ALLOWED.length; c++) {
      ALLOWED[c] = Character.isLetterOrDigit(c) || PUNCTUATION.indexOf(c) >= 0;
    }
  }

  private Ids() {}

  static boolean isValid(String id) {
    return !id.isEmpty() && id.length() <= MAX_LENGTH && indexOfForbidden(id) < 0;
  }

  static boolean isAllowed(char c) {
    return c < ALLOWED.length && ALLOWED[c];
  }

  /** The position of the first character that no id may hold, or -1. */
  static int indexOfForbidden(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (!isAllowed(text.charAt(i))) {
        return i;
      }
    }
    return -1;
  }

  /** Why an invalid id is invalid, in words that give nothing of it away. */
  static String causeOf(String invalid) {
    if (invalid.isEmpty()) {
      return "it is empty";
    }
    return invalid.length() > MAX_LENGTH
        ? "it has more than " + MAX_LENGTH + " characters"
        : "it has a character that is not allowed";
  }

  /** Checks an id that was given in code. */
  static String checked(String id) {
    if (isValid(requireNonNull(id, "id"))) {
      return id;
    }
    int index = id.length() > MAX_LENGTH ? -1 : indexOfForbidden(id);
    String where = index < 0 ? "" : " (U+%04X at index %d)".formatted(id.codePointAt(index), index);
    throw new IllegalArgumentException("Invalid id: " + causeOf(id) + where + ". An id is " + RULE);
  }

  static @Nullable String checkedOrNull(@Nullable String id) {
    return id == null || id.isBlank() ? null : checked(id);
  }

  /** A valid new id, whatever the user's generator does. */
  static String generate(IdGenerator generator, Function<String, @Nullable String> headers) {
    try {
      String id = generator.newId(headers);
      if (Trace.isValidId(id)) {
        return id;
      }
      Warnings.generatedInvalidId(generator);
    } catch (Throwable e) {
      Warnings.contain("id generator", generator, e);
    }
    return RandomIds.uuid4();
  }
}
