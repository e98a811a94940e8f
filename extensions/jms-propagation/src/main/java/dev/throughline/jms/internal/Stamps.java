package dev.throughline.jms.internal;

import dev.throughline.jms.internal.PropertyCarrier.Write;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What we wrote on each message, which at its next send would pass for the caller's own id.
 * Messages are held weakly, so there is one entry for each that the application still holds.
 */
final class Stamps {
  private static final Map<Key, List<Write>> WRITES = new ConcurrentHashMap<>();
  private static final ReferenceQueue<Message> COLLECTED = new ReferenceQueue<>();

  private Stamps() {}

  static void remember(Message message, List<Write> lastFirst) {
    for (Reference<?> gone = COLLECTED.poll(); gone != null; gone = COLLECTED.poll()) {
      WRITES.remove(gone);
    }
    if (!lastFirst.isEmpty()) {
      WRITES.put(new Key(message), lastFirst);
    }
  }

  /** JMS cannot remove one property, so ours become null. What the caller has set since stays. */
  static void takeBack(Message message) throws JMSException {
    List<Write> writes = WRITES.remove(new Key(message));
    for (Write write : writes == null ? List.<Write>of() : writes) {
      if (write.after().equals(message.getObjectProperty(write.name()))) {
        message.setObjectProperty(write.name(), write.before());
      }
    }
  }

  /** By identity: a provider's hash code may change with each send. */
  private static final class Key extends WeakReference<Message> {
    private final int hash;

    Key(Message message) {
      super(message, COLLECTED);
      hash = System.identityHashCode(message);
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Message message = get();
      return this == other
          || (message != null && other instanceof Key key && key.refersTo(message));
    }
  }
}
