package dev.throughline.logging;

import static java.util.Objects.requireNonNull;

import dev.throughline.Trace;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.slf4j.event.Level;

/**
 * A wish for more detail from one logger, from the requests with one field's value, or both.
 * Immutable.
 */
public final class LevelOverride {
  private final Level level;
  private final @Nullable String logger;
  private final @Nullable String field;
  private final @Nullable String value;
  private final @Nullable Instant expiry;

  private LevelOverride(
      Level level,
      @Nullable String logger,
      @Nullable String field,
      @Nullable String value,
      @Nullable Instant expiry) {
    this.level = level;
    this.logger = logger;
    this.field = field;
    this.value = value;
    this.expiry = expiry;
  }

  /** Returns an override that lets through everything at this level and above. */
  public static LevelOverride to(Level level) {
    return new LevelOverride(requireNonNull(level, "level"), null, null, null, null);
  }

  /** Narrows it to this logger and those under it. */
  public LevelOverride forLogger(String name) {
    return new LevelOverride(level, requireNonNull(name, "name"), field, value, expiry);
  }

  /**
   * Narrows it to requests in which this field has this value. The name may also be {@code
   * requestId}, or any other key of the MDC.
   */
  public LevelOverride forField(String name, String value) {
    return new LevelOverride(
        level, logger, requireNonNull(name, "name"), requireNonNull(value, "value"), expiry);
  }

  /** Ends it this long from now. */
  public LevelOverride expiringIn(Duration time) {
    return new LevelOverride(level, logger, field, value, Instant.now().plus(time));
  }

  /** Returns the level. */
  public Level level() {
    return level;
  }

  /** Returns the logger, or null for all. */
  public @Nullable String logger() {
    return logger;
  }

  /** Returns the field's name, or null for all requests. */
  public @Nullable String field() {
    return field;
  }

  /** Returns the field's value, or null for all requests. */
  public @Nullable String value() {
    return value;
  }

  /** Returns when it ends, or null for never. */
  public @Nullable Instant expiry() {
    return expiry;
  }

  boolean hasSameTarget(LevelOverride other) {
    return Objects.equals(logger, other.logger)
        && Objects.equals(field, other.field)
        && Objects.equals(value, other.value);
  }

  boolean hasExpired() {
    return expiry != null && !Instant.now().isBefore(expiry);
  }

  boolean covers(String loggerName) {
    return (logger == null
            || (loggerName.startsWith(logger)
                && (loggerName.length() == logger.length()
                    || loggerName.charAt(logger.length()) == '.')))
        && (field == null || Objects.equals(value, shownAs(field)));
  }

  /** The id is no field, and the MDC also has it under a key of the user's choice. */
  private static @Nullable String shownAs(String key) {
    String own = Trace.get(key);
    if (own != null) {
      return own;
    }
    return key.equals("requestId") ? Trace.currentId() : MDC.get(key);
  }

  @Override
  public String toString() {
    return level
        + (logger == null ? "" : " for " + logger)
        + (field == null ? "" : " where " + field + "=" + value)
        + (expiry == null ? "" : " until " + expiry);
  }
}
