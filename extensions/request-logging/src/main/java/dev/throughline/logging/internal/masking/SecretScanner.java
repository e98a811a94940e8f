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

  private static final Pattern FLAG = Pattern.compile("--[\\w.-]++(?= [^\\s=:-])");
  private static final Pattern USER_FLAG = Pattern.compile("(?:-u|--user) [^\\s:]++:(?!\\d++\\s)");
  private static final Pattern ELEMENT = Pattern.compile("<[\\w:.-]++(?=[ >])");
  private static final Pattern REST_OF_TAG = Pattern.compile("[^<>\\r\\n]*+>");

  private final Text text;
  private final SecretNames names;
  private @Nullable KeyedValues values;

  private SecretScanner(String text, SecretNames names) {
    this.text = new Text(text);
    this.names = names;
  }

  /** Returns the text with {@code placeholder} in place of each secret. */
  public static String mask(String text, SecretNames names, String placeholder) {
    SecretScanner scanner = new SecretScanner(text, names);
    StringBuilder masked = new StringBuilder();
    int copied = 0;
    int i = 0;
    while (i < text.length()) {
      Secret secret = scanner.announcedAt(i);
      if (secret == null) {
        i++;
      } else {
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
      case '<' -> inElement(i);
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
    if (Character.isLetterOrDigit(text.at(start - 1))
        || !text.isAny(start + 1, "eEa")
        || names.isEmpty()) {
      return null;
    }
    int value = text.match(start, SCHEME);
    return value >= 0 && text.has(value, CREDENTIAL) ? values().at(value) : null;
  }

  private @Nullable Secret afterFlag(int dash) {
    if (!text.isAny(dash - 1, " \t\n") || names.isEmpty()) {
      return null;
    }
    int password = text.match(dash, USER_FLAG);
    if (password >= 0) {
      return values().at(password);
    }
    int end = text.match(dash, FLAG);
    return end >= 0 && namesASecret(dash, end) && !Prose.complains(text, end + 1)
        ? values().at(end + 1)
        : null;
  }

  private @Nullable Secret inElement(int tag) {
    int nameEnd = text.match(tag, ELEMENT);
    int value =
        nameEnd >= 0 && namesASecret(tag + 1, nameEnd) ? text.match(nameEnd, REST_OF_TAG) : -1;
    if (value < 0) {
      return null;
    }
    int end = text.find(value, "<");
    return end > value && text.chars().startsWith("</", end) ? new Secret(value, end) : null;
  }

  private boolean namesASecret(int start, int end) {
    return names.secrecyOf(text.part(start, end)) == Secrecy.CERTAIN;
  }

  /** Most messages have no key at all, and are spared this. */
  private KeyedValues values() {
    if (values == null) {
      values = new KeyedValues(text, names);
    }
    return values;
  }
}
