package dev.throughline.spring.internal.actuator;

import dev.throughline.logging.LevelOverride;
import dev.throughline.logging.LevelOverrides;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.slf4j.event.Level;
import org.springframework.boot.actuate.endpoint.InvalidEndpointRequestException;
import org.springframework.boot.actuate.endpoint.annotation.DeleteOperation;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.lang.Nullable;

/** Sets, lists and removes level overrides at {@code /actuator/throughlinelevels}. */
@Endpoint(id = "throughlinelevels")
@SuppressWarnings("deprecation") // Boot 3 knows an optional argument only by Spring's annotation.
public final class LevelsEndpoint {
  private static final int DEFAULT_MINUTES = 15;
  private static final int MAX_MINUTES = 24 * 60;

  @ReadOperation
  public List<String> list() {
    return LevelOverrides.list().stream().map(LevelOverride::toString).toList();
  }

  @WriteOperation
  public List<String> set(
      @Nullable Level level,
      @Nullable String logger,
      @Nullable String field,
      @Nullable String value,
      @Nullable Integer minutes) {
    int time = Objects.requireNonNullElse(minutes, DEFAULT_MINUTES);
    if (time < 1 || time > MAX_MINUTES) {
      throw refusal("minutes must be from 1 to " + MAX_MINUTES);
    }
    // Misspelled arguments are not passed on, and must not add up to DEBUG for everything.
    if (logger == null && field == null) {
      throw refusal("Give a logger, or a field and its value");
    }
    LevelOverride override =
        override(Objects.requireNonNullElse(level, Level.DEBUG), logger, field, value);
    try {
      LevelOverrides.set(override.expiringIn(Duration.ofMinutes(time)));
    } catch (IllegalStateException e) {
      throw refusal(String.valueOf(e.getMessage()));
    }
    return list();
  }

  @DeleteOperation
  public List<String> remove(
      @Nullable String logger, @Nullable String field, @Nullable String value) {
    LevelOverrides.remove(override(Level.DEBUG, logger, field, value));
    return list();
  }

  private static LevelOverride override(
      Level level, @Nullable String logger, @Nullable String field, @Nullable String value) {
    LevelOverride override = LevelOverride.to(level);
    if (field != null && value != null) {
      override = override.forField(field, value);
    } else if (field != null || value != null) {
      throw refusal("Give field and value together");
    }
    return logger == null ? override : override.forLogger(logger);
  }

  private static InvalidEndpointRequestException refusal(String reason) {
    return new InvalidEndpointRequestException(reason, reason);
  }
}
