package dev.throughline.viewer.internal.formats;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the times of one file, in the spellings of {@link Layouts#TIMES} and as epoch numbers. */
public final class Times {
  private static final Pattern EPOCH =
      Pattern.compile("\\d{1,19}(\\.\\d{1,20})?([eE]\\+?\\d\\d?)?");
  private static final Pattern COMPACT = Pattern.compile("20\\d{12}(?:\\.?\\d{3})?");
  private static final Layout LEADING_EPOCH =
      Layout.of(
          "(?<epoch>1\\d{9}(?:(?:\\d{3}){1,3}|\\.\\d{1,9})?|1\\.\\d{1,18}e\\+09)(?=[\\s\\]])");

  /** The keys of seconds and nanoseconds, where a time is an object. */
  private static final Map<String, String> SECONDS_AND_NANOS =
      Map.of("epochSecond", "nanoOfSecond", "seconds", "nanos");

  private final TimeParts parts;

  /** A time without a date or a year is taken to be the latest such up to {@code lastWritten}. */
  public Times(TimeSettings settings, Instant lastWritten) {
    parts = new TimeParts(settings, lastWritten);
  }

  /** What had to be guessed so far, each with the flag that settles it. */
  public List<String> doubts() {
    return parts.doubts();
  }

  /** The time that a field's value is, or null. */
  @Nullable Instant of(@Nullable Object value) {
    if (value instanceof Map<?, ?> object) {
      return ofObject(object);
    }
    if (value == null) {
      return null;
    }
    String text = value.toString().strip();
    if (EPOCH.matcher(text).matches() && !COMPACT.matcher(text).matches()) {
      return ofEpoch(new BigDecimal(text));
    }
    Layout.Match time = Heads.timeIn(text);
    return time == null ? null : instantOf(time);
  }

  /** Finds the time in a line's head without working it out, which most lines never need. */
  Layout.@Nullable Match in(String line) {
    Layout.Match time = LEADING_EPOCH.at(line, line.startsWith("[") ? 1 : 0);
    if (time == null) {
      time = Heads.timeIn(line);
    }
    if (time != null) {
      parts.learnFrom(time);
    }
    return time;
  }

  @Nullable Instant instantOf(Layout.Match time) {
    String epoch = time.part("epoch");
    return epoch != null ? ofEpoch(new BigDecimal(epoch)) : parts.instantOf(time);
  }

  private @Nullable Instant ofObject(Map<?, ?> object) {
    for (Map.Entry<String, String> keys : SECONDS_AND_NANOS.entrySet()) {
      Instant second = of(object.get(keys.getKey()));
      if (second != null) {
        return object.get(keys.getValue()) instanceof Integer nanos
            ? second.plusNanos(nanos)
            : second;
      }
    }
    return of(object.get("$date"));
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
}
