package dev.throughline.agent.internal.runtime;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A map from objects, by identity, that does not keep them alive. So the application bounds it. A
 * tag tells apart several entries of one object.
 *
 * <p>A value that reaches its key is never collected, and a context can reach anything. So prefer a
 * field, and remove a context from here on every path that ends its hand-off.
 */
final class WeakTable<V> {
  private final Map<Key, V> entries = new ConcurrentHashMap<>();
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  @Nullable V get(Object owner, int tag) {
    return isEmpty() ? null : entries.get(new Key(owner, tag, null));
  }

  @Nullable V remove(Object owner, int tag) {
    return isEmpty() ? null : entries.remove(new Key(owner, tag, null));
  }

  /** Replaces the value in one step. Null stands for none. */
  void change(Object owner, int tag, Function<@Nullable V, @Nullable V> change) {
    expunge();
    entries.compute(new Key(owner, tag, collected), (key, value) -> change.apply(value));
  }

  /** The owners that have an entry with this tag. */
  List<Object> owners(int tag) {
    List<Object> owners = new ArrayList<>();
    for (Key key : entries.keySet()) {
      Object owner = key.tag == tag ? key.get() : null;
      if (owner != null) {
        owners.add(owner);
      }
    }
    return owners;
  }

  private boolean isEmpty() {
    expunge();
    return entries.isEmpty();
  }

  private void expunge() {
    for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
      entries.remove(gone);
    }
  }

  private static final class Key extends WeakReference<Object> {
    private final int hash;
    private final int tag;

    Key(Object owner, int tag, @Nullable ReferenceQueue<Object> queue) {
      super(owner, queue);
      this.hash = System.identityHashCode(owner) + tag;
      this.tag = tag;
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Object owner = get();
      return this == other
          || (owner != null && other instanceof Key key && key.tag == tag && key.refersTo(owner));
    }
  }
}
