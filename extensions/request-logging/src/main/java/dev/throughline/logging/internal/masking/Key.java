package dev.throughline.logging.internal.masking;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Locale;

/**
 * The key before a separator.
 *
 * @param quote what closes it, with the backslashes of JSON inside JSON, or nothing
 */
record Key(String name, int start, String quote) {
  /** In {@code name=Authorization, value=x}, the value's key is the name. */
  static Key before(Text text, SecretNames names, int separator) {
    Key key = written(text, separator);
    if (key.name.equalsIgnoreCase("key") && !key.isQuoted() && text.at(key.start - 1) == ' ') {
      Key word = written(text, key.start);
      String both = word.name + "key";
      return !word.isQuoted() && names.isCertain(both) ? new Key(both, word.start, "") : key;
    }
    if (!key.name.equalsIgnoreCase("value") && !key.name.endsWith("Value")) {
      return key;
    }
    String name = Neighbours.secretNameOf(text, names, key, separator);
    // A key with a slash would read as a file's name in a sentence.
    return name == null ? key : new Key(name.replace('/', '.'), key.start, key.quote);
  }

  static Key written(Text text, int separator) {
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
    start += text.startsWith(start - 1, "\\n") && start < end ? 1 : 0;
    return new Key(decoded(text.part(start, end)), start, "");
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
