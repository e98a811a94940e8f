package dev.throughline.logging.internal.masking;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the secrets that need no key, since their form gives them away. */
final class KnownForms {
  private static final String DASHES = "-----";
  private static final Pattern BEGIN = Pattern.compile("-----BEGIN [A-Z0-9 ]++-----");
  private static final Pattern END = Pattern.compile("-----END [A-Z0-9 ]*+-*+");
  private static final Pattern PRIVATE = Pattern.compile("-----BEGIN [A-Z0-9 ]*(?:PRIVATE|SECRET)");
  private static final Pattern NEXT_PEM_LINE =
      Pattern.compile(
          "\\s*+(?:Proc-Type|DEK-Info|Version|Comment): [^\\r\\n\"]*+"
              + "|\\s*+(?=[\\w+/=]{16}|[\\w+/=]++(?:[\\r\\n\"]|\\.\\.\\.|$))|\\\\++[rn/]");

  private KnownForms() {}

  static @Nullable Secret privateKey(Text text, int start) {
    int end = text.at(start + 1) == '-' && text.has(start, PRIVATE) ? endOfPem(text, start) : -1;
    return end < 0 ? null : new Secret(start, end);
  }

  /** A mask that ends inside a PEM block goes on to that block's end. */
  static Secret withWholePem(Text text, Secret secret) {
    int begin = text.part(secret.start(), secret.end()).lastIndexOf("-----BEGIN");
    if (begin < 0 || !text.isAny(secret.end(), secret.quote().isEmpty() ? " \r\n" : "\r\n")) {
      return secret;
    }
    int end = Math.max(secret.end(), endOfPem(text, secret.start() + begin));
    return new Secret(secret.start(), end, secret.quote());
  }

  /** A JWT begins with a JSON object in Base64, and has at least three parts unless it was cut. */
  static @Nullable Secret jwt(Text text, int start) {
    if (!text.startsWith(start, "eyJ")) {
      return null;
    }
    boolean afterEscape = text.at(start - 3) == '%' || text.at(start - 2) == '\\';
    if (isBase64(text.at(start - 1), "-_") && !afterEscape) {
      return null;
    }
    int header = endOfBase64(text, start, "-_");
    int end = header;
    int parts = 1;
    while (text.at(end) == '.' && isBase64(text.at(end + 1), "-_.") && parts < 5) {
      end = endOfBase64(text, end + 1, "-_");
      parts++;
    }
    return parts >= 3 || text.startsWith(header, ".eyJ") ? new Secret(start, end) : null;
  }

  private static int endOfPem(Text text, int start) {
    int body = text.match(start, BEGIN);
    if (body < 0) {
      return -1;
    }
    int end = text.match(text.findBeforeTrace(body, DASHES), END);
    if (end >= 0) {
      return end;
    }
    // The block was cut short, so it ends with the last line that could be its own.
    end = body;
    while (true) {
      int line = text.match(end, NEXT_PEM_LINE);
      int next = line < 0 ? end : endOfBase64(text, line, "+/=");
      if (next == end) {
        return end;
      }
      end = next;
    }
  }

  private static int endOfBase64(Text text, int start, String marks) {
    int i = start;
    while (isBase64(text.at(i), marks)) {
      i++;
    }
    return i;
  }

  private static boolean isBase64(char c, String marks) {
    return (c < 128 && Character.isLetterOrDigit(c)) || marks.indexOf(c) >= 0;
  }
}
