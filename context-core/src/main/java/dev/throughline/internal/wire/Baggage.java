package dev.throughline.internal.wire;

import dev.throughline.internal.text.Blanks;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The list syntax of the W3C {@code baggage} header: {@code name=value;property,name=value}. */
public final class Baggage {
  public static final String HEADER = "baggage";
  public static final int MAX_PARSED_BYTES = 8192;

  private Baggage() {}

  /** The start of a header whose members lie wholly within the limit on what we parse. */
  static String withinLimit(String header) {
    int limit = charsWithinLimit(header);
    return limit == header.length()
        ? header
        : header.substring(0, Math.max(0, header.lastIndexOf(',', limit)));
  }

  /** Where the member that begins at {@code start} ends. */
  static int endOfMember(String header, int start) {
    int comma = header.indexOf(',', start);
    return comma < 0 ? header.length() : comma;
  }

  /**
   * The value of the member at this place, still encoded and without its properties; null unless
   * the member has this name. Other people's members thus never become strings.
   */
  static @Nullable String valueIfNamed(String header, int start, int end, String name) {
    if (!header.startsWith(name, start)) {
      return null;
    }
    int equals = Blanks.skip(header, start + name.length(), end);
    if (equals == end || header.charAt(equals) != '=') {
      return null;
    }
    String value = Blanks.trim(header, equals + 1, end);
    int semicolon = value.indexOf(';');
    return semicolon < 0 ? value : Blanks.trim(value, 0, semicolon);
  }

  public static List<String> members(String header) {
    if (header.isEmpty()) {
      return List.of();
    }
    List<String> members = new ArrayList<>();
    for (int start = 0; start < header.length(); ) {
      int end = endOfMember(header, start);
      String member = Blanks.trim(header, start, end);
      if (!member.isEmpty()) {
        members.add(member);
      }
      start = end + 1;
    }
    return members;
  }

  /** A member's name; empty if it has no equals sign. */
  public static String nameOf(String member) {
    return Blanks.trim(member, 0, Math.max(0, member.indexOf('=')));
  }

  /** The decoded values of a message's members that have this name, in any letter case. */
  public static <C> List<String> valuesOf(Headers<C> headers, C message, String name) {
    List<String> values = new ArrayList<>();
    for (String member : members(withinLimit(headers.getJoined(message, HEADER)))) {
      String value = decodedIfNamed(member, name);
      if (value != null) {
        values.add(value);
      }
    }
    return values;
  }

  /** Takes off a message the members that have this name, in any letter case, and such a value. */
  public static <C> void removeIf(
      Headers<C> headers, C message, String name, Predicate<String> unwanted) {
    List<String> members = new ArrayList<>(members(headers.getJoined(message, HEADER)));
    if (members.removeIf(
        member -> {
          String value = decodedIfNamed(member, name);
          return value != null && unwanted.test(value);
        })) {
      headers.set(message, HEADER, String.join(",", members));
    }
  }

  private static @Nullable String decodedIfNamed(String member, String name) {
    String own = nameOf(member);
    String value =
        own.equalsIgnoreCase(name) ? valueIfNamed(member, 0, member.length(), own) : null;
    return value == null ? null : PercentEncoding.decode(value);
  }

  private static int charsWithinLimit(String header) {
    if (header.length() <= MAX_PARSED_BYTES / 3) {
      return header.length();
    }
    int bytes = 0;
    for (int i = 0; i < header.length(); i++) {
      char c = header.charAt(i);
      bytes += c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3;
      if (bytes > MAX_PARSED_BYTES) {
        return i;
      }
    }
    return header.length();
  }
}
