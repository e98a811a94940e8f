package dev.throughline;

import static java.util.Objects.requireNonNull;

/**
 * Names an object that is attached to a request. Keys are compared by identity, so keep each in a
 * constant.
 *
 * @param <T> the object's type
 */
@SuppressWarnings("UnusedTypeParameter") // It types Trace.put and Trace.get.
public final class TraceKey<T> {
  private final String name;

  private TraceKey(String name) {
    this.name = requireNonNull(name, "name");
  }

  /** Returns a new key. The name appears only in {@link #toString} and in warnings. */
  public static <T> TraceKey<T> named(String name) {
    return new TraceKey<>(name);
  }

  @Override
  public String toString() {
    return name;
  }
}
