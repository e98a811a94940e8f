package dev.throughline.logging.internal.masking;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Masks the secrets in any text, in linear time. It does not parse, so a body that was cut short is
 * masked like a whole one.
 */
public final class SecretScanner {
  private static final Pattern SCHEME = Pattern.compile("(?:[Bb]earer|BEARER|Basic) ++");

  /** Unlike a word, it has a digit, a mark or a capital inside, or is very long. */
  private static final Pattern CREDENTIAL =
      Pattern.compile(
          "(?!\\w++=[\"\\\\]|OAuth|[a-z]++-[a-z]++(?:\\s|$))(?=[\\w.~+/=-]{5})"
              + "(?:[\\w.~+/-]*?(?:[0-9]|[a-z][A-Z]|[._~+-]\\w)|\\w{20})");

  /** What parts two arguments, on a command line or in a list, with or without quotes. */
  private static final String GAP = "(?:\\\\*+[\"'])?(?:,(?:\\r?\\n)? *+| ++)";

  private static final Pattern FLAG = Pattern.compile("--?[A-Za-z][\\w.-]*+");
  private static final Pattern TO_ARGUMENT = Pattern.compile(GAP + "(?![\\\\\"']*+[\\s=:-])");
  private static final Pattern USER_FLAG =
      Pattern.compile("(?:-u|--user)" + GAP + "[^\\s:,]++:(?!\\d++[\\s,\"'\\]])");
  private static final Pattern SQL_PASSWORD =
      Pattern.compile(
          "(?i:password|identified (?:with \\w++ )?by) ++(?=\\\\*+[\"'][^\\s,;)}\\]])"
              + "|IDENTIFIED BY ++(?!PASSWORD)");

  private final Text text;
  private final SecretNames names;
  private @Nullable KeyedValues values;

  private SecretScanner(String text, SecretNames names) {
    this.text = new Text(text);
    this.names = names;
  }

  /** Returns the text with {@code placeholder} in place of each secret. */
  public static String mask(String text, SecretNames names, String placeholder) {
    if (names.isEmpty()) {
      return text;
    }
    SecretScanner scanner = new SecretScanner(text, names);
    StringBuilder masked = new StringBuilder();
    int copied = 0;
    int i = 0;
    while (i < text.length()) {
      Secret secret = scanner.announcedAt(i);
      if (secret == null) {
        i++;
      } else {
        secret = KnownForms.withWholePem(scanner.text, secret);
        masked.append(text, copied, secret.start());
        masked.append(secret.quote()).append(placeholder).append(secret.quote());
        copied = secret.end();
        i = copied;
      }
    }
    return copied == 0 ? text : masked.append(text, copied, text.length()).toString();
  }

  private @Nullable Secret announcedAt(int i) {
    return switch (text.at(i)) {
      case '=' -> values().after(i);
      case ':' -> afterColon(i);
      case '-' -> text.at(i + 1) == '>' ? values().after(i) : afterFlag(i);
      case 'B', 'b' -> afterScheme(i);
      case '>' -> Elements.after(text, names, i);
      case '{' -> text.at(i - 1) == ' ' ? values().inBraces(i) : null;
      case ',' -> values().inPair(i);
      case '%' -> EncodedValues.after(text, names, i);
      case 'e' -> KnownForms.jwt(text, i);
      case 'P', 'p', 'I', 'i' -> inSql(i);
      default -> null;
    };
  }

  private @Nullable Secret afterColon(int colon) {
    if (text.chars().startsWith("//", colon + 1)) {
      return UrlPasswords.inAuthority(text, colon + 3);
    }
    Secret password = UrlPasswords.ofOracle(text, colon);
    return password != null ? password : values().after(colon);
  }

  private @Nullable Secret afterScheme(int start) {
    if (Character.isLetterOrDigit(text.at(start - 1)) || !text.isAny(start + 1, "eEa")) {
      return null;
    }
    int value = text.match(start, SCHEME);
    return value >= 0 && text.has(value, CREDENTIAL) ? values().at(value) : null;
  }

  private @Nullable Secret afterFlag(int dash) {
    Secret privateKey = KnownForms.privateKey(text, dash);
    if (privateKey != null || !text.isAny(dash - 1, " \t\n[(,\"'")) {
      return privateKey;
    }
    int password = text.match(dash, USER_FLAG);
    if (password >= 0) {
      return values().at(password);
    }
    int end = text.match(dash, FLAG);
    int value =
        end >= 0 && names.isCertain(text.part(dash, end)) ? text.match(end, TO_ARGUMENT) : -1;
    return value >= 0 && !Prose.complains(text, value) ? values().at(value) : null;
  }

  private @Nullable Secret inSql(int word) {
    int value =
        text.isAny(word + 1, "aAdD") && text.isAny(word - 1, " \t\n")
            ? text.match(word, SQL_PASSWORD)
            : -1;
    return value >= 0 && names.isCertain("password") ? values().at(value) : null;
  }

  /** Most messages have no key at all, and are spared this. */
  private KeyedValues values() {
    if (values == null) {
      values = new KeyedValues(text, names);
    }
    return values;
  }
}
