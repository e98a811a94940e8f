package dev.throughline.internal.diagnostics;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The received messages that have been counted. They are matched by identity and held weakly, so
 * there is one small entry for each that the application still holds.
 */
public final class Counted {
  private static final Set<Key> MESSAGES = ConcurrentHashMap.newKeySet();
  private static final ReferenceQueue<Object> COLLECTED = new ReferenceQueue<>();

  private Counted() {}

  /** Returns true the first time for each object. */
  public static boolean add(Object message) {
    for (Reference<?> gone = COLLECTED.poll(); gone != null; gone = COLLECTED.poll()) {
      MESSAGES.remove(gone);
    }
    return MESSAGES.add(new Key(message));
  }

  private static final class Key extends WeakReference<Object> {
    private final int hash;

    Key(Object message) {
      super(message, COLLECTED);
      hash = System.identityHashCode(message);
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Object message = get();
      return this == other
          || (message != null && other instanceof Key key && key.refersTo(message));
    }
  }
}
