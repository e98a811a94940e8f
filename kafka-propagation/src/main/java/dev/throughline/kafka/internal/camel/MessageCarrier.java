package dev.throughline.kafka.internal.camel;

import dev.throughline.Carrier;
import dev.throughline.internal.wire.HeaderNames;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;

/** A Camel message's headers, among which are its record's. Camel ignores their names' case. */
public enum MessageCarrier implements Carrier<Message>, HeaderNames<Message> {
  INSTANCE;

  @Override
  public @Nullable Object get(Message message, String name) {
    return message.getHeader(name);
  }

  @Override
  public void set(Message message, String name, String value) {
    message.setHeader(name, value);
  }

  @Override
  public Iterable<String> namesIn(Message message) {
    return message.getHeaders().keySet();
  }
}
