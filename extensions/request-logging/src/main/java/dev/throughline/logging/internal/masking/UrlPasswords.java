package dev.throughline.logging.internal.masking;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the password that a URL has before its host. */
final class UrlPasswords {
  private static final Pattern HOST_AND_PORT =
      Pattern.compile("[^:@\\s]*+(?::\\d{1,5}[;,)'\\]]|;)");
  private static final Pattern NO_PORT = Pattern.compile("[\\w.%-]*+:(?!\\d++\\W|[{$])");
  private static final Pattern UP_TO_HOST = Pattern.compile("[^\\s@\"]++@");
  private static final Pattern TOKEN_AS_USER = Pattern.compile("\\w{32,}+@");
  private static final Pattern ORACLE_USER = Pattern.compile(":(?:thin|oci):\\w++/");

  private UrlPasswords() {}

  /** Looks at what follows {@code ://}. */
  static @Nullable Secret inAuthority(Text text, int start) {
    String authority = text.part(start, text.find(start, "/?#\" \t"));
    int colon = authority.indexOf(':');
    int at = authority.lastIndexOf('@');
    int properties = authority.indexOf(';');
    if (text.has(start, HOST_AND_PORT) || (properties >= 0 && properties < colon)) {
      return null;
    }
    if (colon >= 0 && colon < at) {
      return new Secret(start + colon + 1, start + at);
    }
    if (text.has(start, TOKEN_AS_USER)) {
      return new Secret(start, start + at);
    }
    // People leave a slash or a hash in a password unescaped.
    int password = text.match(start, NO_PORT);
    int host = password < 0 ? -1 : text.match(password, UP_TO_HOST);
    return host < 0 ? null : new Secret(password, host - 1);
  }

  /** Looks for Oracle's {@code :thin:user/password@host}. */
  static @Nullable Secret ofOracle(Text text, int colon) {
    int password = text.isAny(colon + 1, "to") ? text.match(colon, ORACLE_USER) : -1;
    int host = password < 0 ? -1 : text.match(password, UP_TO_HOST);
    return host < 0 ? null : new Secret(password, host - 1);
  }
}
