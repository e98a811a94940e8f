package dev.throughline.internal.request;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What we note beside messages. They are matched by identity and held weakly, so the application
 * bounds the table: there is one entry for each that it still holds. No value may hold its message.
 */
public final class WeakTable<V> {
  private final Map<Key, V> entries = new ConcurrentHashMap<>();
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  public @Nullable V get(Object message) {
    return isEmpty() ? null : entries.get(new Key(message, null));
  }

  @CanIgnoreReturnValue
  public @Nullable V remove(Object message) {
    return isEmpty() ? null : entries.remove(new Key(message, null));
  }

  /** Returns the value that was there, which stays. */
  @CanIgnoreReturnValue
  public @Nullable V putIfAbsent(Object message, V value) {
    expunge();
    return entries.putIfAbsent(new Key(message, collected), value);
  }

  public int size() {
    return entries.size();
  }

  // An empty table spares the message an identity hash, which is dear the first time.
  private boolean isEmpty() {
    if (entries.isEmpty()) {
      return true;
    }
    expunge();
    return false;
  }

  private void expunge() {
    for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
      entries.remove(gone);
    }
  }

  private static final class Key extends WeakReference<Object> {
    private final int hash;

    Key(Object message, @Nullable ReferenceQueue<Object> queue) {
      super(message, queue);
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
