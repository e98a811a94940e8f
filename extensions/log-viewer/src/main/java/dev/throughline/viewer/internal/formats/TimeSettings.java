package dev.throughline.viewer.internal.formats;

import java.time.LocalDate;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What the user said about times that do not say it themselves. What is null is guessed, aloud.
 *
 * @param written the day on which the logs end
 */
public record TimeSettings(
    @Nullable ZoneId zone, @Nullable DateOrder dateOrder, @Nullable LocalDate written) {

  /** The order of day, month and year in a date such as 01/02/26. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  public ZoneId zoneOrDefault() {
    return zone != null ? zone : ZoneId.systemDefault();
  }
}
