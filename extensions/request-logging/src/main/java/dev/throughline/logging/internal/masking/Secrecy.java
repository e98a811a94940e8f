package dev.throughline.logging.internal.masking;

import java.util.Set;
import java.util.regex.Pattern;

/** What a key says about its value, from the least secret to the most. */
public enum Secrecy {
  /** Nothing secret, as {@code user} or {@code secretName}. */
  NONE,
  /** A number is a count, as under {@code prompt_tokens}; anything else is secret. */
  UNLESS_NUMBER,
  /** A word with other meanings too, as {@code pass}, where a small number is no secret. */
  AMBIGUOUS,
  /** The name is somewhere in the key, which may as well be that of a class or a host. */
  LIKELY,
  /** The key names a secret. */
  CERTAIN;

  private static final Pattern NUMBER = Pattern.compile("-?[0-9]{1,12}(?:[./][0-9]{1,12})?");
  private static final Set<String> SWITCHES = Set.of("true", "false", "null");

  /** Tells whether such a key makes this value a secret. */
  public boolean hides(String value) {
    return switch (this) {
      case NONE -> false;
      case UNLESS_NUMBER -> !NUMBER.matcher(value).matches();
      case AMBIGUOUS ->
          !SWITCHES.contains(value) && !(value.length() < 3 && NUMBER.matcher(value).matches());
      case LIKELY, CERTAIN -> true;
    };
  }

  /** As {@link #hides}, for a value in a text that has no quotes around it. */
  boolean hidesBare(String value) {
    return !value.isEmpty() && !SWITCHES.contains(value) && hides(value);
  }
}
