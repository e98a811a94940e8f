package dev.throughline.viewer.internal.formats;

import dev.throughline.viewer.internal.formats.TimeSettings.DateOrder;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes an instant of the parts of a time, and remembers what it had to guess in one file. */
final class TimeParts {
  private static final String MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";

  private enum Doubt {
    NO_ZONE("\"%s\" names no zone, so such times are taken to be in %s; --zone settles it"),
    ZONE_NAME("\"%s\" names one of several zones, and is taken to be at %s; --zone settles it"),
    TWICE("\"%s\" came twice as clocks went back, and is taken to be at %s; --zone settles it"),
    ORDER("\"%s\" can be read in several orders, and is taken as %s; --date-order settles it"),
    NO_YEAR("\"%s\" has no year, and is taken to be on %s; --written settles it"),
    NO_DATE("\"%s\" has no date, and is taken to be on %s; --written settles it");

    private final String text;

    Doubt(String text) {
      this.text = text;
    }
  }

  private final TimeSettings settings;
  private final ZoneId zone;
  private final LocalDateTime written;
  private final Map<Doubt, String> doubts = new EnumMap<>(Doubt.class);

  /** As a date of this file with a day past the 12th showed it. */
  private @Nullable DateOrder seenOrder;

  TimeParts(TimeSettings settings, Instant lastWritten) {
    this.settings = settings;
    zone = settings.zoneOrDefault();
    LocalDate day = settings.written();
    written =
        day != null
            ? day.atTime(LocalTime.MAX)
            : LocalDateTime.ofInstant(lastWritten, zone).plusMinutes(1);
  }

  List<String> doubts() {
    return List.copyOf(doubts.values());
  }

  /** Takes note of a date that can be read in one order only. */
  void learnFrom(Layout.Match time) {
    if (time.part("first") != null
        && time.number("last") > 31
        && (time.number("first") > 12) != (time.number("next") > 12)) {
      seenOrder = time.number("first") > 12 ? DateOrder.DMY : DateOrder.MDY;
    }
  }

  /** Null if there is no such day or hour. */
  @Nullable Instant instantOf(Layout.Match time) {
    try {
      LocalTime clock = clockOf(time);
      LocalDateTime local = dateOf(time, clock).atTime(clock);
      return local.atZone(zoneOf(time, local)).toInstant();
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static LocalTime clockOf(Layout.Match time) {
    int hour = time.number("hour");
    String half = time.part("half");
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
    }
    String fraction = Objects.toString(time.part("fraction"), "") + "000000000";
    return LocalTime.of(
        hour, time.number("minute"), time.number("second"), Integer.parseInt(fraction, 0, 9, 10));
  }

  private LocalDate dateOf(Layout.Match time, LocalTime clock) {
    if (time.part("first") != null) {
      return inAnyOrder(time);
    }
    String month = time.part("month");
    if (month == null) {
      LocalDate day = written.toLocalDate();
      return guessed(
          Doubt.NO_DATE, time, day.atTime(clock).isAfter(written) ? day.minusDays(1) : day);
    }
    MonthDay day =
        MonthDay.of(
            month.length() <= 2
                ? time.number("month")
                : MONTHS.indexOf(month.substring(0, 3).toLowerCase(Locale.ROOT)) / 3 + 1,
            time.number("day"));
    if (time.part("year") != null) {
      return LocalDate.of(yearOf(time.number("year")), day.getMonth(), day.getDayOfMonth());
    }
    // A day of grace, since the writer's zone may be ahead of ours.
    LocalDate latest = written.toLocalDate().plusDays(1);
    int year = latest.getYear();
    while (!day.isValidYear(year) || day.atYear(year).isAfter(latest)) {
      year--;
    }
    return guessed(Doubt.NO_YEAR, time, day.atYear(year));
  }

  private LocalDate guessed(Doubt doubt, Layout.Match time, LocalDate date) {
    if (settings.written() == null) {
      note(doubt, time, date);
    }
    return date;
  }

  private static int yearOf(int year) {
    return year < 100 ? 2000 + year : year;
  }

  private LocalDate inAnyOrder(Layout.Match time) {
    int first = time.number("first");
    int next = time.number("next");
    int last = time.number("last");
    Map<DateOrder, LocalDate> readings = new EnumMap<>(DateOrder.class);
    for (DateOrder order : DateOrder.values()) {
      int year = yearOf(order == DateOrder.YMD ? first : last);
      int month = order == DateOrder.MDY ? first : next;
      int day = order == DateOrder.DMY ? first : order == DateOrder.MDY ? next : last;
      if (month >= 1 && month <= 12 && YearMonth.of(year, month).isValidDay(day)) {
        readings.put(order, LocalDate.of(year, month, day));
      }
    }
    learnFrom(time);
    LocalDate settled =
        readings.get(settings.dateOrder() != null ? settings.dateOrder() : seenOrder);
    if (settled != null) {
      return settled;
    }
    LocalDate likeliest =
        readings.values().stream()
            .min(Comparator.comparingLong(this::distance))
            .orElseThrow(() -> new DateTimeException("no such day"));
    if (!readings.values().stream().allMatch(likeliest::equals)) {
      note(Doubt.ORDER, time, likeliest);
    }
    return likeliest;
  }

  /** How unlikely a log's date is: the further back the more so, and most of all in the future. */
  private long distance(LocalDate date) {
    long days = written.toLocalDate().toEpochDay() - date.toEpochDay();
    return days >= -1 ? Math.abs(days) : Integer.MAX_VALUE - days;
  }

  private ZoneId zoneOf(Layout.Match time, LocalDateTime local) {
    String offset = time.part("offset");
    String exact = offset != null ? offset : time.part("region");
    String name = time.part("name");
    List<ZoneOffset> named = name == null || offset != null ? List.of() : ZoneNames.offsetsOf(name);
    if (named.size() == 1) {
      return named.get(0);
    }
    if (exact != null) {
      return ZoneId.of(exact);
    }
    List<ZoneOffset> ours = zone.getRules().getValidOffsets(local);
    if (!named.isEmpty()) {
      ZoneOffset taken = named.stream().filter(ours::contains).findFirst().orElse(named.get(0));
      if (settings.zone() == null || !ours.contains(taken)) {
        note(Doubt.ZONE_NAME, time, taken);
      }
      return taken;
    }
    if (settings.zone() == null) {
      note(Doubt.NO_ZONE, time, zone);
    }
    if (ours.size() > 1) {
      note(Doubt.TWICE, time, ours.get(0));
    }
    return zone;
  }

  private void note(Doubt doubt, Layout.Match time, Object guess) {
    doubts.computeIfAbsent(doubt, unused -> doubt.text.formatted(time.matcher().group(), guess));
  }
}
