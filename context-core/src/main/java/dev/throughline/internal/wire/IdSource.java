package dev.throughline.internal.wire;

import dev.throughline.internal.ids.Ids;
import dev.throughline.internal.text.Blanks;
import dev.throughline.internal.warnings.Warnings;
import org.jspecify.annotations.Nullable;

/** A header that may hold the id, and the way to get the id out of it. */
public record IdSource(String header, Format format) {
  private static final int TRACEPARENT_LENGTH = 55;

  public enum Format {
    PLAIN,
    TRACEPARENT,
    B3,
    AMAZON,
    GOOGLE
  }

  public static IdSource named(String header) {
    return new IdSource(
        header,
        switch (header) {
          case "traceparent" -> Format.TRACEPARENT;
          case "b3" -> Format.B3;
          case "x-amzn-trace-id" -> Format.AMAZON;
          case "x-cloud-trace-context" -> Format.GOOGLE;
          default -> Format.PLAIN;
        });
  }

  /** Whether this value is an id as it stands, as nearly every value is. */
  public boolean isId(String value) {
    return format == Format.PLAIN && Ids.isValid(value);
  }

  /** The valid id in this header's value, or null, with a warning if the value was bad. */
  public @Nullable String idIn(String value) {
    String text = firstValue(value);
    if (isSamplingAlone(text)) {
      return null;
    }
    String id = candidateIn(text);
    if (id != null && Ids.isValid(id)) {
      return id;
    }
    Warnings.rejected(header, id == null ? "it is not in that header's format" : Ids.causeOf(id));
    return null;
  }

  /** A sampling decision alone is correct B3, but has no id. */
  public boolean isSamplingAlone(String value) {
    return format == Format.B3 && (value.equals("0") || value.equals("1") || value.equals("d"));
  }

  /** As {@link #idIn}, with no warning. */
  public @Nullable String quietIdIn(String value) {
    String id = candidateIn(firstValue(value));
    return id != null && Ids.isValid(id) ? id : null;
  }

  private @Nullable String candidateIn(String text) {
    return switch (format) {
      case PLAIN -> text;
      case TRACEPARENT -> traceparentId(text);
      case B3 -> b3Id(text);
      case AMAZON -> amazonRoot(text);
      case GOOGLE -> before(before(text, '/'), ';');
    };
  }

  /** The first of a comma-joined list, whether quotes are around the item or the whole list. */
  private static String firstValue(String value) {
    String whole = Blanks.trim(value);
    String first = Blanks.trim(before(whole, ','));
    if (first.length() >= 2 && first.startsWith("\"")) {
      if (first.endsWith("\"")) {
        return Blanks.trim(first.substring(1, first.length() - 1));
      }
      if (whole.endsWith("\"")) {
        return Blanks.trim(first.substring(1));
      }
    }
    return first;
  }

  /** {@code version-traceid-parentid-flags}; a later version may add parts after a dash. */
  private static @Nullable String traceparentId(String text) {
    boolean valid =
        text.length() >= TRACEPARENT_LENGTH
            && isHex(text, 0, 2)
            && !text.startsWith("ff")
            && text.charAt(2) == '-'
            && isHexId(text, 3, 35)
            && text.charAt(35) == '-'
            && isHexId(text, 36, 52)
            && text.charAt(52) == '-'
            && isHex(text, 53, TRACEPARENT_LENGTH)
            && (text.length() == TRACEPARENT_LENGTH
                || (!text.startsWith("00") && text.charAt(TRACEPARENT_LENGTH) == '-'));
    return valid ? text.substring(3, 35) : null;
  }

  /** {@code traceid-spanid}, and optional parts after a dash. */
  private static @Nullable String b3Id(String text) {
    int dash = text.indexOf('-');
    int spanEnd = dash + 17;
    boolean valid =
        (dash == 16 || dash == 32)
            && text.length() >= spanEnd
            && isHexId(text, 0, dash)
            && isHex(text, dash + 1, spanEnd)
            && (text.length() == spanEnd || text.charAt(spanEnd) == '-');
    return valid ? text.substring(0, dash) : null;
  }

  private static @Nullable String amazonRoot(String text) {
    for (int start = 0; start < text.length(); ) {
      int semicolon = text.indexOf(';', start);
      int end = semicolon < 0 ? text.length() : semicolon;
      String part = Blanks.trim(text, start, end);
      if (part.regionMatches(true, 0, "Root=", 0, 5)) {
        return part.substring(5);
      }
      start = end + 1;
    }
    return null;
  }

  private static String before(String text, char separator) {
    int index = text.indexOf(separator);
    return index < 0 ? text : text.substring(0, index);
  }

  /** Lower-case hex that is not all zeros. */
  private static boolean isHexId(String text, int start, int end) {
    int firstNonZero = start;
    while (firstNonZero < end && text.charAt(firstNonZero) == '0') {
      firstNonZero++;
    }
    return firstNonZero < end && isHex(text, firstNonZero, end);
  }

  private static boolean isHex(String text, int start, int end) {
    for (int i = start; i < end; i++) {
      char c = text.charAt(i);
      if ((c < '0' || c > '9') && (c < 'a' || c > 'f')) {
        return false;
      }
    }
    return true;
  }
}
