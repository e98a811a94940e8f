package dev.throughline.viewer;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives every library's levels one set of names. */
final class Levels {
  private static final List<String> BY_PINO_NUMBER =
      List.of("TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL");

  private Levels() {}

  /** A name that we do not know stays, in upper case. */
  static @Nullable String nameOf(@Nullable Object level) {
    if (level == null || level instanceof Map || level instanceof List) {
      return null;
    }
    String text = level.toString().strip().toUpperCase(Locale.ROOT);
    if (text.length() == 2
        && Character.isDigit(text.charAt(0))
        && Character.isDigit(text.charAt(1))) {
      return BY_PINO_NUMBER.get(Math.max(1, Math.min(Integer.parseInt(text) / 10, 6)) - 1);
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
