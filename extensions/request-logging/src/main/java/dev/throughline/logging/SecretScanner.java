package dev.throughline.logging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import org.jspecify.annotations.Nullable;

/**
 * Finds {@code key=value}, {@code "key": value} and a URL's password in any text, in one pass. It
 * does not parse, so a body that was cut short is masked like a whole one.
 */
final class SecretScanner {
  private static final int MAX_KEY_LENGTH = 128;

  /** A secret's place, and the quote to put around its placeholder. */
  private record Secret(int start, int end, String quote) {}

  private SecretScanner() {}

  static String mask(String text, Masking masking) {
    if (text.indexOf('=') < 0 && text.indexOf(':') < 0) {
      return text;
    }
    StringBuilder masked = new StringBuilder();
    int copied = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      Secret secret =
          c == '=' ? afterEquals(text, i, masking) : c == ':' ? afterColon(text, i, masking) : null;
      if (secret != null) {
        masked
            .append(text, copied, secret.start())
            .append(secret.quote())
            .append(masking.placeholder())
            .append(secret.quote());
        copied = secret.end();
        i = copied - 1;
      }
    }
    return copied == 0 ? text : masked.append(text, copied, text.length()).toString();
  }

  private static @Nullable Secret afterEquals(String text, int equals, Masking masking) {
    int start = equals;
    while (start > 0 && equals - start < MAX_KEY_LENGTH && isInKey(text.charAt(start - 1))) {
      start--;
    }
    if (!masking.isSecret(decoded(text.substring(start, equals)))) {
      return null;
    }
    int value = equals + 1;
    if (text.startsWith("\"", value) || text.startsWith("'", value)) {
      String quote = text.substring(value, value + 1);
      return new Secret(value, endOfQuoted(text, value, quote), quote);
    }
    int from =
        text.regionMatches(true, value, "Bearer ", 0, 7)
                || text.regionMatches(true, value, "Basic ", 0, 6)
            ? text.indexOf(' ', value) + 1
            : value;
    return new Secret(value, indexOfAny(text, from, "&\" \t\r\n"), "");
  }

  private static @Nullable Secret afterColon(String text, int colon, Masking masking) {
    if (text.startsWith("//", colon + 1)) {
      String authority = text.substring(colon + 3, indexOfAny(text, colon + 3, "/?#\" \t\r\n"));
      int separator = authority.indexOf(':');
      int at = authority.lastIndexOf('@');
      return separator >= 0 && separator < at
          ? new Secret(colon + 4 + separator, colon + 3 + at, "")
          : null;
    }
    int keyEnd = colon - 1;
    while (keyEnd > 0 && Character.isWhitespace(text.charAt(keyEnd))) {
      keyEnd--;
    }
    if (keyEnd < 1 || text.charAt(keyEnd) != '"') {
      return null;
    }
    String before = text.substring(Math.max(0, keyEnd - MAX_KEY_LENGTH), keyEnd);
    if (!masking.isSecret(before.substring(before.lastIndexOf('"') + 1))) {
      return null;
    }
    // JSON inside a JSON string has its quotes escaped.
    String quote = before.endsWith("\\") ? "\\\"" : "\"";
    int value = colon + 1;
    while (value < text.length() && Character.isWhitespace(text.charAt(value))) {
      value++;
    }
    return new Secret(value, endOfJsonValue(text, value, quote), quote);
  }

  private static int endOfJsonValue(String text, int start, String quote) {
    int depth = 0;
    for (int i = start; i < text.length(); i++) {
      char c = text.charAt(i);
      if (text.startsWith(quote, i)) {
        i = endOfQuoted(text, i, quote) - 1;
      } else if (c == '{' || c == '[') {
        depth++;
      } else if (depth == 0 && (c == ',' || c == '}' || c == ']' || Character.isWhitespace(c))) {
        return i;
      } else if (c == '}' || c == ']') {
        depth--;
      }
    }
    return text.length();
  }

  private static int endOfQuoted(String text, int start, String quote) {
    for (int i = start + quote.length(); i < text.length(); i++) {
      if (text.startsWith(quote, i)) {
        return i + quote.length();
      }
      if (text.charAt(i) == '\\') {
        i++;
      }
    }
    return text.length();
  }

  private static int indexOfAny(String text, int from, String ends) {
    int i = from;
    while (i < text.length() && ends.indexOf(text.charAt(i)) < 0) {
      i++;
    }
    return i;
  }

  private static boolean isInKey(char c) {
    return Character.isLetterOrDigit(c) || "_-.[]%+".indexOf(c) >= 0;
  }

  private static String decoded(String key) {
    try {
      return key.indexOf('%') < 0 ? key : URLDecoder.decode(key, UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return key;
    }
  }
}
