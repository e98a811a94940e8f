package dev.throughline.viewer.internal.searching;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads durations and moments as people type them, and throws IllegalArgumentException if not. */
final class TypedTimes {
  private static final Pattern DURATION =
      Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?(ms|s|m|min|h|d)?");
  private static final Pattern WITH_OFFSET = Pattern.compile(".*T.*[Z+-].*");

  private TypedTimes() {}

  static Duration duration(String text) {
    Matcher parts = DURATION.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw new IllegalArgumentException("\"" + text + "\" is not a time such as 500ms, 2s or 1m");
    }
    double unit =
        switch (Objects.toString(parts.group(2), "ms")) {
          case "ms" -> 1e6;
          case "s" -> 1e9;
          case "h" -> 3600e9;
          case "d" -> 86_400e9;
          default -> 60e9;
        };
    return Duration.ofNanos(Math.round(Double.parseDouble(parts.group(1)) * unit));
  }

  /** A duration means that long ago, and a date alone means {@code timeOfDate} on that day. */
  static Instant moment(String text, ZoneId zone, LocalTime timeOfDate) {
    Matcher ago = DURATION.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (ago.matches() && ago.group(2) != null) {
      return Instant.now().minus(duration(text));
    }
    String iso = text.strip().toUpperCase(Locale.ROOT).replaceFirst(" ", "T").replace(" ", "");
    try {
      if (WITH_OFFSET.matcher(iso).matches()) {
        return OffsetDateTime.parse(iso).toInstant();
      }
      LocalDateTime local;
      if (iso.contains("T")) {
        local = LocalDateTime.parse(iso);
      } else if (iso.contains(":")) {
        local = LocalDate.now(zone).atTime(LocalTime.parse(iso));
      } else {
        local = LocalDate.parse(iso).atTime(timeOfDate);
      }
      return local.atZone(zone).toInstant();
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a moment such as 15m (ago), 09:30 or 2026-12-01 09:30", e);
    }
  }
}
