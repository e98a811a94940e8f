package dev.throughline.rabbitmq.internal.amqp10;

import static java.util.Objects.requireNonNull;

import com.rabbitmq.client.amqp.Message;
import com.rabbitmq.qpid.protonj2.client.AdvancedMessage;
import com.rabbitmq.qpid.protonj2.client.exceptions.ClientException;
import com.rabbitmq.qpid.protonj2.types.Binary;
import com.rabbitmq.qpid.protonj2.types.Symbol;
import com.rabbitmq.qpid.protonj2.types.UnsignedByte;
import com.rabbitmq.qpid.protonj2.types.UnsignedInteger;
import com.rabbitmq.qpid.protonj2.types.UnsignedLong;
import com.rabbitmq.qpid.protonj2.types.UnsignedShort;
import com.rabbitmq.qpid.protonj2.types.messaging.ApplicationProperties;
import com.rabbitmq.qpid.protonj2.types.messaging.MessageAnnotations;
import dev.throughline.internal.foreign.Name;
import dev.throughline.rabbitmq.internal.foreign.RabbitNames;
import dev.throughline.rabbitmq.internal.messages.Sections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Copies a message with other headers. The client sends only its own class of message, and has no
 * public way to copy one, so this uses three of its private names. Writing into the caller's
 * message instead would show one request's id to another thread that sends or reads it.
 */
final class MessageCopies {
  private MessageCopies() {}

  /** Shares everything with {@code message} but the two sections. */
  static Message of(Message message, Sections sections) throws Name.Missing, ClientException {
    // The client does this to what it sends, and the caller can see that it did.
    RabbitNames.SETTLE_DURABILITY.call(message);
    AdvancedMessage<?> given =
        (AdvancedMessage<?>) requireNonNull(RabbitNames.UNWRAP.call(message));
    AdvancedMessage<?> copy = AdvancedMessage.create();
    copy.header(given.header()).properties(given.properties()).footer(given.footer());
    copy.messageFormat(given.messageFormat());
    for (var section : given.bodySections()) {
      copy.addBodySection(section);
    }
    if (!sections.annotations().isEmpty()) {
      Map<Symbol, Object> annotations = new LinkedHashMap<>();
      sections.annotations().forEach((name, value) -> annotations.put(Symbol.valueOf(name), value));
      copy.annotations(new MessageAnnotations(annotations));
    }
    if (!sections.properties().isEmpty()) {
      copy.applicationProperties(new ApplicationProperties(sections.properties()));
    }
    return ((Message) requireNonNull(RabbitNames.WRAP.call(copy))).durable(message.durable());
  }

  static Object plain(Object value) {
    if (value instanceof Binary bytes) {
      return bytes.asByteArray();
    }
    boolean isText =
        value instanceof Symbol
            || value instanceof UnsignedByte
            || value instanceof UnsignedShort
            || value instanceof UnsignedInteger
            || value instanceof UnsignedLong;
    return isText ? value.toString() : value;
  }
}
