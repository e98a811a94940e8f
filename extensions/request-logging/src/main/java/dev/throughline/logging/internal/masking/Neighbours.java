package dev.throughline.logging.internal.masking;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the name that a key called {@code value} belongs to, before or after it in one object. */
final class Neighbours {
  private static final String NAME =
      "(?i:name|key)[\\\\\"']*+ ?[=:] ?[\\\\\"']*+([\\w./:-]++)[\\\\\"']*+";
  private static final Pattern JUST_BEFORE =
      Pattern.compile("(?:" + NAME + ",?|<([\\w:.-]++)\\s)[\\s\\\\\"']*+$");
  private static final Pattern ANYWHERE = Pattern.compile(NAME);
  private static final Pattern EDGE = Pattern.compile("[{}()<>]|(?<![^\\n]) *+- ");

  private Neighbours() {}

  static @Nullable String secretNameOf(Text text, SecretNames names, Key key, int separator) {
    String before = text.part(Math.max(0, key.start() - Text.SIGHT), key.start());
    var adjacent = JUST_BEFORE.matcher(before);
    if (adjacent.find()) {
      String name = adjacent.group(adjacent.group(1) == null ? 2 : 1);
      return names.secrecyOf(name) == Secrecy.NONE ? null : name;
    }
    int start = -1;
    for (var edge = EDGE.matcher(before); edge.find(); ) {
      start = edge.end();
    }
    if (start < 0) {
      return null;
    }
    int end = endOfValue(text, text.skip(separator + 1, " "));
    String after = text.part(end, Math.min(text.length(), end + Text.SIGHT));
    var edge = EDGE.matcher(after);
    var name = ANYWHERE.matcher(before.substring(start));
    if (!name.find()) {
      name = ANYWHERE.matcher(edge.find() ? after.substring(0, edge.start()) : after);
    }
    for (name.reset(); name.find(); ) {
      if (names.isCertain(name.group(1))) {
        return name.group(1);
      }
    }
    return null;
  }

  /** It stops at the first quote of its own kind, so that no text is searched over and over. */
  private static int endOfValue(Text text, int value) {
    String quote = new ValueEnds(text).quoteAt(value);
    int escapes = 0;
    for (int i = value + quote.length(); !quote.isEmpty() && !text.isBreak(i); i++) {
      if (text.at(i) == quote.charAt(quote.length() - 1)
          && escapes % (2 * quote.length()) == quote.length() - 1) {
        return i + 1;
      }
      escapes = text.at(i) == '\\' ? escapes + 1 : 0;
    }
    return value;
  }
}
