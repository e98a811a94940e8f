package dev.throughline.internal.wire;

import dev.throughline.internal.text.Blanks;
import dev.throughline.internal.warnings.Warnings;
import java.util.ArrayList;
import java.util.List;

/** The list syntax of the W3C {@code baggage} header: {@code name=value;property,name=value}. */
public final class Baggage {
  public static final String HEADER = "baggage";
  public static final int MAX_PARSED_BYTES = 8192;

  private Baggage() {}

  /** The members that lie wholly within the limit on what we parse. */
  public static List<String> inboundMembers(String header) {
    int limit = charsWithinLimit(header);
    if (limit == header.length()) {
      return members(header);
    }
    Warnings.rejected(
        HEADER, "members after the first " + MAX_PARSED_BYTES + " bytes are not read");
    return members(header.substring(0, Math.max(0, header.lastIndexOf(',', limit))));
  }

  public static List<String> members(String header) {
    List<String> members = new ArrayList<>();
    for (int start = 0; start < header.length(); ) {
      int comma = header.indexOf(',', start);
      int end = comma < 0 ? header.length() : comma;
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

  /** The value of a member that has a name, still encoded and without its properties. */
  public static String valueOf(String member) {
    int start = member.indexOf('=') + 1;
    int semicolon = member.indexOf(';', start);
    return Blanks.trim(member, start, semicolon < 0 ? member.length() : semicolon);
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
