package dev.throughline.viewer.internal.formats;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gives every library's levels one set of names. */
final class Levels {
  private static final List<String> BY_PINO_NUMBER =
      List.of("TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL");

  private static final Pattern NUMBER = Pattern.compile("([1-6])\\d(?:\\.0)?|-?[\\d.]+");

  private Levels() {}

  /** A name that we do not know stays, in upper case. */
  static @Nullable String nameOf(@Nullable Object level) {
    if (level == null || level instanceof Map || level instanceof List) {
      return null;
    }
    String text = level.toString().strip().toUpperCase(Locale.ROOT);
    Matcher number = NUMBER.matcher(text);
    if (number.matches()) {
      // Any other library's numbers stay a field, since each counts in its own way.
      return number.group(1) == null ? null : BY_PINO_NUMBER.get(number.group(1).charAt(0) - '1');
    }
    return switch (text) {
      case "" -> null;
      case "SILLY", "FINEST", "FINER" -> "TRACE";
      case "VERBOSE", "FINE" -> "DEBUG";
      case "HTTP", "NOTICE", "INFORMATION" -> "INFO";
      case "WARNING" -> "WARN";
      case "ERR", "SEVERE", "EXCEPTION" -> "ERROR";
      case "CRIT", "CRITICAL", "PANIC", "DPANIC", "ALERT", "EMERG" -> "FATAL";
      default -> text;
    };
  }
}
