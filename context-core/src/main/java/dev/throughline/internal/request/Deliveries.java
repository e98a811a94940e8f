package dev.throughline.internal.request;

import org.jspecify.annotations.Nullable;

/**
 * Remembers what was read from a received message, where reading it again could give another
 * answer: its id was made up, or it was read with settings that the next reader may not have.
 *
 * <p>Messages are matched by identity and held weakly, so the application bounds this table: there
 * is one small entry for each such message that it still holds.
 */
public final class Deliveries {
  private static final WeakTable<Reading> READINGS = new WeakTable<>();

  private Deliveries() {}

  public static @Nullable Reading find(Object delivery) {
    return READINGS.get(delivery);
  }

  /** Returns the reading that counts: this one, unless another thread was first. */
  public static Reading remember(Object delivery, Reading reading) {
    Reading earlier = READINGS.putIfAbsent(delivery, reading);
    return earlier == null ? reading : earlier;
  }

  public static int size() {
    return READINGS.size();
  }
}
