package dev.throughline.internal.request;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Remembers what was read from a received message, where reading it again could give another
 * answer: its id was made up, or it was read with settings that the next reader may not have.
 *
 * <p>Messages are matched by identity and held weakly, so the application bounds this table: there
 * is one small entry for each such message that it still holds.
 */
public final class Deliveries {
  private static final Map<Key, Reading> READINGS = new ConcurrentHashMap<>();
  private static final ReferenceQueue<Object> COLLECTED = new ReferenceQueue<>();

  private Deliveries() {}

  public static @Nullable Reading find(Object delivery) {
    if (READINGS.isEmpty()) {
      return null;
    }
    for (Reference<?> gone = COLLECTED.poll(); gone != null; gone = COLLECTED.poll()) {
      READINGS.remove(gone);
    }
    return READINGS.get(new Key(delivery, null));
  }

  /** Returns the reading that counts: this one, unless another thread was first. */
  public static Reading remember(Object delivery, Reading reading) {
    Reading earlier = READINGS.putIfAbsent(new Key(delivery, COLLECTED), reading);
    return earlier == null ? reading : earlier;
  }

  public static int size() {
    return READINGS.size();
  }

  private static final class Key extends WeakReference<Object> {
    private final int hash;

    Key(Object delivery, @Nullable ReferenceQueue<Object> queue) {
      super(delivery, queue);
      hash = System.identityHashCode(delivery);
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      if (this == other) {
        return true;
      }
      Object delivery = get();
      return delivery != null && other instanceof Key key && key.refersTo(delivery);
    }
  }
}
