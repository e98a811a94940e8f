package dev.throughline.store;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.TimeUnit;

/** The store's unit of time: microseconds since 1970. */
final class Micros {
  private Micros() {}

  static long now() {
    return of(Instant.now());
  }

  static long of(Instant time) {
    return time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
  }

  static long of(Duration duration) {
    return TimeUnit.MICROSECONDS.convert(duration);
  }

  static Instant toInstant(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }
}
