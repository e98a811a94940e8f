package dev.throughline.internal.settings;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The patterns of {@code throughline.hosts}. */
public final class Hosts {
  private static final Pattern PATTERN =
      Pattern.compile("\\*|(\\*\\.)?[a-z0-9_][a-z0-9_.-]{0,252}|[0-9a-f]*:[0-9a-f]*:[0-9a-f:.]*");

  private Hosts() {}

  public static boolean isPattern(String text) {
    return PATTERN.matcher(text).matches();
  }

  public static boolean match(List<String> patterns, String host) {
    String name = normal(host);
    for (String pattern : patterns) {
      if (pattern.startsWith("*") ? name.endsWith(pattern.substring(1)) : name.equals(pattern)) {
        return true;
      }
    }
    return false;
  }

  /** In lower case, without a final dot or the brackets of an IPv6 address. */
  public static String normal(String host) {
    String name = host.toLowerCase(Locale.ROOT);
    if (name.startsWith("[") && name.endsWith("]")) {
      return name.substring(1, name.length() - 1);
    }
    return name.endsWith(".") ? name.substring(0, name.length() - 1) : name;
  }
}
