package dev.throughline.logging.internal.masking;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the value that follows a secret key in one text. */
final class KeyedValues {
  private static final Pattern SCHEME =
      Pattern.compile("(?i:bearer|basic|digest|negotiate|ntlm|token|oauth|api-?key) ++(?=\\S)");
  private static final Pattern ANY_SCHEME =
      Pattern.compile("(?:[A-Za-z]{2,24}|[A-Z][A-Za-z0-9]*+(?:-[A-Za-z0-9]++)++) ++(?=[\\w\"+/])");
  private static final Pattern SCHEME_PARAMETER =
      Pattern.compile(
          ", ?(?:(?i:realm|nonce|uri|response|qop|nc|cnonce|opaque|algorithm|signedheaders"
              + "|signature|oauth_\\w++)=|\\w++=(?=\\\\*+\"))");
  private static final Pattern NEXT_COOKIE =
      Pattern.compile("(?:; ?[\\w-]++(?=;))*+; ?(?=[^\\s=;,]++=)");
  private static final Pattern PAIR = Pattern.compile("[\\w.-]++=(?![=\\s]|$)");
  private static final Pattern REJECTED = Pattern.compile("rejected value (?=\\[)");

  private final Text text;
  private final SecretNames names;
  private final ValueEnds ends;

  KeyedValues(Text text, SecretNames names) {
    this.text = text;
    this.names = names;
    this.ends = new ValueEnds(text);
  }

  /** The separator is {@code =}, {@code :}, {@code =>}, {@code ->} or {@code :=}. */
  @Nullable Secret after(int separator) {
    Key key = Key.before(text, separator);
    Secrecy secrecy = names.secrecyOf(key.name());
    if (secrecy == Secrecy.NONE) {
      return null;
    }
    boolean colon = text.at(separator) == ':';
    if (text.at(separator + 1) == text.at(separator) && (colon || text.isBlank(separator + 2))) {
      return null; // Code: "Token::parse", "token == other".
    }
    int after = separator + (text.at(separator + 1) == (colon ? '=' : '>') ? 2 : 1);
    int value = text.skip(after, " \t");
    if (key.isQuoted() && text.isQuote(text.skip(value, " \t\r\n"))) {
      value = text.skip(value, " \t\r\n");
    }
    int rejected = text.match(value, REJECTED);
    if (rejected >= 0) {
      return inBrackets(rejected, "");
    }
    String quote = ends.quoteAt(value);
    if (!quote.isEmpty()) {
      boolean closesOuterString =
          !key.isQuoted()
              && text.isAny(value + quote.length(), ",}]\r\n")
              && text.isAny(value + quote.length() + 1, " \"\r\n");
      return closesOuterString ? null : new Secret(value, ends.ofQuoted(value, quote), quote);
    }
    if (text.isAny(value, "[{(")) {
      return inBrackets(value, key.quote());
    }
    boolean empty =
        !colon && value > after && !text.isBlank(separator - 1) && text.has(value, PAIR);
    if (empty || (colon && Prose.follows(text, key, secrecy, separator, value))) {
      return null;
    }
    return bare(key, secrecy, value, value > after);
  }

  /** Returns the value that starts here, for a key that no separator follows. */
  @Nullable Secret at(int value) {
    String quote = ends.quoteAt(value);
    int end = quote.isEmpty() ? ends.ofBare(value, false) : ends.ofQuoted(value, quote);
    return end > value ? new Secret(value, end, quote) : null;
  }

  private @Nullable Secret inBrackets(int value, String keyQuote) {
    int end = ends.ofBrackets(value, !keyQuote.isEmpty());
    if (!keyQuote.isEmpty()) {
      return new Secret(value, end, keyQuote);
    }
    if (ends.isUnclosed(value)) {
      return new Secret(value, end);
    }
    if (!ends.endsValue(end)) {
      return new Secret(value, ends.ofBare(end, false));
    }
    return end - value > 2 ? new Secret(value + 1, end - 1) : null;
  }

  private @Nullable Secret bare(Key key, Secrecy secrecy, int value, boolean spaced) {
    boolean inQuery = text.isAny(key.start() - 1, "?&");
    boolean authorization = key.says("authorization");
    int credential = inQuery ? text.match(value, SCHEME) : credentialAfter(value, authorization);
    int end = credential < 0 ? ends.ofBare(value, inQuery) : endOfPair(credential);
    if (!secrecy.hidesBare(text.part(value, end))) {
      return null;
    }
    if (credential >= 0) {
      end = endOfList(end, SCHEME_PARAMETER);
    } else if (key.says("cookie")) {
      end = endOfPair(value);
      end = key.says("set-cookie") || key.says("setcookie") ? end : endOfList(end, NEXT_COOKIE);
    } else if (!key.isQuoted() && (key.namesAPassword() || key.says("secret"))) {
      int before = text.skipBack(key.start(), " \t") - 1;
      boolean lineOfAFile =
          text.isBreak(before) && key.namesAPassword() && (before >= 0 || (spaced && hasLines()));
      if (text.isAny(before, "[{(,;\n")) {
        end = ends.ofWords(end, lineOfAFile);
      }
    }
    return new Secret(value, end, key.quote());
  }

  private boolean hasLines() {
    return text.find(0, "") < text.length();
  }

  private int credentialAfter(int value, boolean anyScheme) {
    int credential = text.match(value, SCHEME);
    return credential < 0 && anyScheme ? text.match(value, ANY_SCHEME) : credential;
  }

  private int endOfList(int endOfFirst, Pattern next) {
    int end = endOfFirst;
    for (int item = text.match(end, next); item >= 0; item = text.match(end, next)) {
      end = endOfPair(item);
    }
    return end;
  }

  /** Returns the end of a value, or of {@code name=value}, either of which may be quoted. */
  private int endOfPair(int start) {
    int value = Math.max(start, text.match(start, PAIR));
    String quote = ends.quoteAt(value);
    return quote.isEmpty() || ends.endsValue(value + quote.length())
        ? ends.ofBare(value, false)
        : ends.ofQuoted(value, quote);
  }
}
