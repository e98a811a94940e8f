package dev.throughline.logging.internal.masking;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The key before a separator.
 *
 * @param quote what closes it, with the backslashes of JSON inside JSON, or nothing
 */
record Key(String name, int start, String quote) {
  private static final Pattern NAME_BEFORE_VALUE =
      Pattern.compile(
          "(?i:name|key)[\\\\\"']*+ ?[=:] ?[\\\\\"']*+([\\w.-]++)[\\\\\"']*+,?[\\s\\\\\"']*+$");

  /** In {@code name=Authorization, value=x}, the value's key is the name. */
  static Key before(Text text, int separator) {
    Key key = written(text, separator);
    if (!key.name.equalsIgnoreCase("value")) {
      return key;
    }
    var name = NAME_BEFORE_VALUE.matcher(text.part(Math.max(0, key.start - Text.SIGHT), key.start));
    return name.find() ? new Key(name.group(1), key.start, key.quote) : key;
  }

  private static Key written(Text text, int separator) {
    int end = text.skipBack(separator, " \t");
    int last = text.at(end - 1) == ']' ? end - 2 : end - 1;
    if (text.isQuote(last)) {
      int nameEnd = text.skipBack(last, "\\");
      int start = nameEnd;
      while (nameEnd - start < Text.SIGHT && !text.isBreak(start - 1) && !text.isQuote(start - 1)) {
        start--;
      }
      return new Key(text.part(start, nameEnd), start, text.part(nameEnd, last + 1));
    }
    // A bracket belongs to the key in "user[password]", and not in "Token[user".
    String marks = text.at(end - 1) == ']' ? "_-.%+[]" : "_-.%+";
    int start = end;
    while (end - start < Text.SIGHT
        && (Character.isLetterOrDigit(text.at(start - 1)) || text.isAny(start - 1, marks))) {
      start--;
    }
    String name = decoded(text.part(start, end));
    if (name.equalsIgnoreCase("key") && text.at(start - 1) == ' ' && start >= 4) {
      boolean api = text.part(start - 4, start - 1).equalsIgnoreCase("api");
      return api ? new Key("apikey", start - 4, "") : new Key(name, start, "");
    }
    return new Key(name, start, "");
  }

  boolean isQuoted() {
    return !quote.isEmpty();
  }

  boolean says(String word) {
    return name.toLowerCase(Locale.ROOT).contains(word);
  }

  boolean namesAPassword() {
    return says("pass") || says("pwd");
  }

  private static String decoded(String key) {
    try {
      return key.indexOf('%') < 0 ? key : URLDecoder.decode(key, UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return key;
    }
  }
}
