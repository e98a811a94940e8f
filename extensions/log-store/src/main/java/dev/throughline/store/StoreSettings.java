package dev.throughline.store;

import ch.qos.logback.core.util.FileSize;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Predicate;

/** The appender's settings, checked. Logback itself would warn of a bad one and use the default. */
record StoreSettings(Path file, Retention retention, int queueSize) {
  private static final long MIN_BYTES = 1 << 20;
  private static final int MAX_QUEUE = 1_000_000;
  private static final Duration MAX_AGE = Duration.ofDays(36_500);

  /** Throws IllegalArgumentException, naming the setting and what is allowed. */
  static StoreSettings parse(String file, String maxAge, String maxSize, String queueSize) {
    Duration age =
        setting(
            "maxAge",
            maxAge,
            "a time from 1 second to 36500 days, such as 7 days",
            text ->
                Duration.ofMillis(
                    ch.qos.logback.core.util.Duration.valueOf(text).getMilliseconds()),
            value -> value.toSeconds() > 0 && value.compareTo(MAX_AGE) <= 0);
    long bytes =
        setting(
            "maxSize",
            maxSize,
            "a size of 1MB or more",
            text -> FileSize.valueOf(text).getSize(),
            value -> value >= MIN_BYTES);
    int rows =
        setting(
            "queueSize",
            queueSize,
            "a number from 1 to " + MAX_QUEUE,
            Integer::parseInt,
            value -> value >= 1 && value <= MAX_QUEUE);
    Path path = setting("file", file, "a path", Path::of, value -> !value.toString().isEmpty());
    return new StoreSettings(path.toAbsolutePath(), new Retention(age, bytes), rows);
  }

  private static <T> T setting(
      String name, String text, String allowed, Function<String, T> parse, Predicate<T> isAllowed) {
    try {
      T value = parse.apply(text.strip());
      if (isAllowed.test(value)) {
        return value;
      }
    } catch (IllegalArgumentException | IllegalStateException e) {
      // Said below, with what is allowed.
    }
    throw new IllegalArgumentException("%s must be %s, not \"%s\".".formatted(name, allowed, text));
  }
}
