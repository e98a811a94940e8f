package dev.throughline.jms.internal;

import dev.throughline.internal.request.WeakTable;
import dev.throughline.jms.internal.PropertyCarrier.Write;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import java.util.List;

/**
 * What we wrote on each message, which at its next send would pass for the caller's own id.
 * Messages are held weakly, so there is one entry for each that the application still holds.
 */
final class Stamps {
  private static final WeakTable<List<Write>> WRITES = new WeakTable<>();

  private Stamps() {}

  static void remember(Message message, List<Write> lastFirst) {
    if (!lastFirst.isEmpty()) {
      WRITES.remove(message);
      WRITES.putIfAbsent(message, lastFirst);
    }
  }

  /** JMS cannot remove one property, so ours become null. What the caller has set since stays. */
  static void takeBack(Message message) throws JMSException {
    List<Write> writes = WRITES.remove(message);
    for (Write write : writes == null ? List.<Write>of() : writes) {
      if (write.after().equals(message.getObjectProperty(write.name()))) {
        message.setObjectProperty(write.name(), write.before());
      }
    }
  }
}
