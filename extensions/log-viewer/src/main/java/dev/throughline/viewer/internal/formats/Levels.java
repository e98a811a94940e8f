package dev.throughline.viewer.internal.formats;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gives every library's levels one set of names. */
final class Levels {
  /** Our name, and its other spellings. Those after the bar count only where a level must stand. */
  private static final String TABLE =
      """
      TRACE TRC TRCE TRAC FINEST FINER SILLY | T V
      DEBUG DBG DBUG DEBU FINE VERBOSE VRB | D D1 D2 D3 D4 D5 . -
      INFO INF INFORMATION INFORMATIONAL NOTICE | I HTTP NOTE SYSTEM CONFIG *
      WARN WRN WARNING | W #
      ERROR ERR ERRO EROR SEVERE | E EXCEPTION FAIL
      FATAL FTL FATA CRIT CRITICAL PANIC DPANIC ALERT EMERG EMERGENCY | F C
      """;

  private static final Map<String, String> NAMES = new HashMap<>();

  static {
    for (String row : TABLE.lines().toList()) {
      String[] spellings = row.replace(" |", "").split(" ", -1);
      for (String spelling : spellings) {
        NAMES.put(spelling, spellings[0]);
      }
    }
  }

  private static final List<String> BY_PINO_NUMBER =
      List.of("TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL");
  private static final List<String> BY_SYSLOG_NUMBER =
      List.of("FATAL", "FATAL", "FATAL", "ERROR", "WARN", "INFO", "INFO", "DEBUG");

  private static final Pattern NUMBER =
      Pattern.compile("(?:([1-6])\\d|([3-7]))(?:\\.0)?|-?\\.?\\d[\\d.]*");

  private Levels() {}

  /** Matches the spellings, in capitals, that are a level wherever in a head they stand. */
  static String pattern() {
    return TABLE
        .lines()
        .map(row -> row.substring(0, row.indexOf(" |")).replace(' ', '|'))
        .collect(Collectors.joining("|"));
  }

  /** The level of a syslog priority, with or without its facility. */
  static String ofPriority(int priority) {
    return BY_SYSLOG_NUMBER.get(priority & 7);
  }

  /** The level that a layout's mark stands for, such as Redis's {@code #}. */
  static @Nullable String ofMark(String mark) {
    return NAMES.get(mark.toUpperCase(Locale.ROOT));
  }

  /** A name that we do not know stays, in upper case. */
  static @Nullable String nameOf(@Nullable Object level) {
    if (level == null || level instanceof Map || level instanceof List) {
      return null;
    }
    String text = level.toString().strip().toUpperCase(Locale.ROOT);
    Matcher number = NUMBER.matcher(text);
    if (!number.matches()) {
      if (text.length() <= 1 && !List.of("D", "I", "W", "E").contains(text)) {
        // Under a key such as "status", F and C need not be fatal.
        return text.isEmpty() || text.equals("-") ? null : text;
      }
      return NAMES.getOrDefault(text, text);
    }
    if (number.group(2) != null) {
      return ofPriority(Integer.parseInt(number.group(2)));
    }
    // Other numbers stay a field, since each library counts in its own way: 0 to 2 may be INFO.
    return number.group(1) == null ? null : BY_PINO_NUMBER.get(number.group(1).charAt(0) - '1');
  }
}
