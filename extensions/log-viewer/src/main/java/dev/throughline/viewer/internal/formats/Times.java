package dev.throughline.viewer.internal.formats;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the times that logs have. One without a zone is in the zone given here. */
public final class Times {
  private static final String CLOCK =
      "(?<hour>\\d\\d):(?<minute>\\d\\d):(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9})\\d*+)?";
  private static final String OFFSET =
      "(?<offset> ?(?:Z|UTC|GMT|[+-]\\d\\d:?\\d\\d)|[+-]\\d\\d)?(?!\\w)";
  private static final Pattern ISO =
      Pattern.compile(
          "(?<!\\d)(?<year>\\d{4})[-/](?<month>\\d\\d)[-/](?<day>\\d\\d)[Tt ]" + CLOCK + OFFSET);
  private static final Pattern ACCESS_LOG =
      Pattern.compile("(?<day>\\d\\d)/(?<month>[A-Z][a-z]{2})/(?<year>\\d{4}):" + CLOCK + OFFSET);
  private static final Pattern CLOCK_ALONE = Pattern.compile("\\[?" + CLOCK + "(?![\\w:])");
  private static final Pattern EPOCH =
      Pattern.compile("\\d{1,19}(\\.\\d{1,20})?([eE]\\+?\\d\\d?)?");
  private static final Pattern LEADING_EPOCH =
      Pattern.compile("(?:1\\d{9}(?:\\d{3}|\\.\\d{1,9})?|1\\.\\d{1,18}e\\+09)(?=\\s)");
  private static final String MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec";

  /** How far into a line of text its time may begin. */
  private static final int REACH = 100;

  /** A time in a line of text, and where it stands. */
  record Found(Instant time, int start, int end) {}

  private final ZoneId zone;
  private final Instant lastWritten;

  /** A time without a date is taken to be in the 24 hours up to {@code lastWritten}. */
  public Times(ZoneId zone, Instant lastWritten) {
    this.zone = zone;
    this.lastWritten = lastWritten;
  }

  /** The time that a field's value is, or null. */
  @Nullable Instant of(@Nullable Object value) {
    if (value instanceof Map<?, ?> parts) {
      Instant second = of(parts.get("epochSecond"));
      return second != null && parts.get("nanoOfSecond") instanceof Integer nanos
          ? second.plusNanos(nanos)
          : second;
    }
    String text = String.valueOf(value).strip();
    if (EPOCH.matcher(text).matches()) {
      return ofEpoch(new BigDecimal(text));
    }
    Found found = in(text);
    return found == null ? null : found.time();
  }

  /** The first time near the start of a line, or null. */
  @Nullable Found in(String line) {
    try {
      Matcher time = CLOCK_ALONE.matcher(line);
      if (time.lookingAt()) {
        return new Found(latestAt(clockOf(time)), time.start("hour"), time.end());
      }
      if (time.usePattern(LEADING_EPOCH).lookingAt()) {
        Instant epoch = ofEpoch(new BigDecimal(time.group()));
        return epoch == null ? null : new Found(epoch, 0, time.end());
      }
      for (Pattern pattern : List.of(ISO, ACCESS_LOG)) {
        time.usePattern(pattern).region(0, Math.min(line.length(), 2 * REACH));
        if (time.find() && time.start() < REACH) {
          return new Found(instantOf(time), time.start(), time.end());
        }
      }
      return null;
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** The unit is the one that gives a date between 1973 and 5138. */
  private static @Nullable Instant ofEpoch(BigDecimal number) {
    int digits = number.precision() - number.scale();
    if (digits < 9 || digits > 20) {
      return null;
    }
    BigDecimal seconds = number.movePointLeft((digits - 9) / 3 * 3);
    return Instant.ofEpochSecond(
        seconds.longValue(), seconds.remainder(BigDecimal.ONE).movePointRight(9).longValue());
  }

  private Instant instantOf(Matcher time) {
    String month = time.group("month");
    LocalDate date =
        LocalDate.of(
            number(time, "year"),
            month.length() == 2 ? number(time, "month") : (MONTHS.indexOf(month) + 3) / 3,
            number(time, "day"));
    String offset = time.group("offset");
    return date.atTime(clockOf(time))
        .atZone(offset == null ? zone : ZoneId.of(offset.strip()))
        .toInstant();
  }

  private Instant latestAt(LocalTime clock) {
    ZonedDateTime written = lastWritten.atZone(zone);
    ZonedDateTime sameDay = written.with(clock);
    return (sameDay.isAfter(written.plusMinutes(1)) ? sameDay.minusDays(1) : sameDay).toInstant();
  }

  private static LocalTime clockOf(Matcher time) {
    String fraction = Objects.toString(time.group("fraction"), "") + "000000000";
    return LocalTime.of(
        number(time, "hour"),
        number(time, "minute"),
        number(time, "second"),
        Integer.parseInt(fraction.substring(0, 9)));
  }

  private static int number(Matcher time, String group) {
    return Integer.parseInt(time.group(group));
  }
}
