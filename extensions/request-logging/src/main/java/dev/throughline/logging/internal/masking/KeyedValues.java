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
  private static final Pattern YAML_TAGS =
      Pattern.compile("(?:(?:!!?|&)[a-z][\\w-]*+ ++){1,2}(?=[|>\"'])|!![a-z]++ ++");
  private static final Pattern FIRST_FIELD = Pattern.compile("\\{ *+\\w++ ?[:=]");

  /** Kafka calls the type of a request its API key. */
  private static final Pattern KAFKA_REQUEST_TYPE =
      Pattern.compile(
          "(?:[A-Z_]++|[0-9]{1,2})(?=, ?(?:apiVersion=[0-9]++, ?(?:clientId|correlationId)|minVersion)=)"
              + "|(?:METADATA|PRODUCE|FETCH|HEARTBEAT|API_VERSIONS)(?![\\w+/=-])");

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
    Key key = Key.before(text, names, separator);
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
    if (key.says("apikey") && text.has(value, KAFKA_REQUEST_TYPE)) {
      return null;
    }
    value = colon ? Math.max(value, text.match(value, YAML_TAGS)) : value;
    if (secrecy == Secrecy.CERTAIN || Blocks.startsItsLine(text, key)) {
      Secret block =
          !key.isQuoted() && text.isAny(value, "[{(")
              ? Blocks.inBrackets(text, key, value)
              : Blocks.below(text, key, value);
      if (block != null) {
        return new Secret(block.start(), block.end(), key.quote());
      }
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

  /** Looks at {@code token { value: "x" }}, as Protocol Buffers and HOCON write it. */
  @Nullable Secret inBraces(int brace) {
    Key key = Key.written(text, brace);
    if (key.isQuoted() || text.at(key.start() - 1) == '/' || !names.isCertain(key.name())) {
      return null;
    }
    return text.has(brace, FIRST_FIELD)
        ? inBrackets(brace, "")
        : Blocks.inBrackets(text, key, brace);
  }

  /** Looks at a pair such as {@code (X-Api-Key, x)}, but not at a list of columns or parameters. */
  @Nullable Secret inPair(int comma) {
    Key key = Key.written(text, comma);
    int opener = key.start() - key.quote().length() - 1;
    if (!text.startsWith(opener + 1, key.quote())
        || !text.isAny(opener, key.isQuoted() ? "([" : "(")
        || !names.isCertain(key.name())) {
      return null;
    }
    int value = text.skip(comma + 1, " ");
    boolean inList = text.isAny(text.skipBack(opener, " ") - 1, "[{(,");
    if (!ends.quoteAt(value).isEmpty()) {
      return inList || text.at(opener) == '(' ? at(value) : null;
    }
    boolean header = key.says("-") || key.says("authorization");
    if (key.isQuoted() || !(inList || header)) {
      return null;
    }
    int end = ends.ofBrackets(opener, false);
    end -= ends.isUnclosed(opener) ? 0 : 1;
    return end > value ? new Secret(value, end) : null;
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
    end =
        text.startsWith(end, " \\")
                && text.isBreak(end + 2)
                && spaced
                && Blocks.startsItsLine(text, key)
            ? end + 2
            : end;
    return new Secret(value, Blocks.endOfContinued(text, key, end), key.quote());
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
