package dev.throughline.logging.internal.masking;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds a secret in a query or in JSON that is percent-encoded as a whole, once or twice. */
final class EncodedValues {
  private static final Pattern SEPARATOR =
      Pattern.compile("(?i)%(?:25)?(?:3D|22%(?:25)?3A(?:\\+|%20)?%(?:25)?22)");

  private EncodedValues() {}

  static @Nullable Secret after(Text text, SecretNames names, int percent) {
    int value = text.match(percent, SEPARATOR);
    if (value < 0) {
      return null;
    }
    int key = percent;
    while (Character.isLetterOrDigit(text.at(key - 1)) || text.isAny(key - 1, "_-.")) {
      key--;
    }
    String escape = text.startsWith(percent, "%25") ? "%25" : "%";
    key = text.at(key - 1) == '%' ? Math.min(percent, key + escape.length() + 1) : key;
    Secrecy secrecy = names.secrecyOf(text.part(key, percent));
    if (secrecy == Secrecy.NONE) {
      return null;
    }
    String closer = escape + (text.at(value - 1) == '2' ? "22" : "26");
    int end = value;
    while (!text.isAny(end, "&\"' \t\r\n\\,;]}") && !text.startsWith(end, closer)) {
      end++;
    }
    return secrecy.hidesBare(text.part(value, end)) ? new Secret(value, end) : null;
  }
}
