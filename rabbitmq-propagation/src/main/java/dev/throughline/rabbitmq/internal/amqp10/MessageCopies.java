package dev.throughline.rabbitmq.internal.amqp10;

import com.rabbitmq.client.amqp.Message;
import com.rabbitmq.qpid.protonj2.client.impl.ClientMessage;
import com.rabbitmq.qpid.protonj2.types.Binary;
import com.rabbitmq.qpid.protonj2.types.Symbol;
import com.rabbitmq.qpid.protonj2.types.UnsignedByte;
import com.rabbitmq.qpid.protonj2.types.UnsignedInteger;
import com.rabbitmq.qpid.protonj2.types.UnsignedLong;
import com.rabbitmq.qpid.protonj2.types.UnsignedShort;
import com.rabbitmq.qpid.protonj2.types.messaging.ApplicationProperties;
import com.rabbitmq.qpid.protonj2.types.messaging.MessageAnnotations;
import dev.throughline.rabbitmq.internal.messages.Sections;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Copies a message with other headers. The client sends only its own class of message, and has no
 * public way to copy one, so this uses three of its private names. Writing into the caller's
 * message instead would show one request's id to another thread that sends or reads it.
 */
final class MessageCopies {
  private final Constructor<?> wrap;
  private final Method unwrap;
  private final Method settleDurability;

  MessageCopies() {
    try {
      Class<?> type = Class.forName("com.rabbitmq.client.amqp.impl.AmqpMessage");
      wrap = type.getDeclaredConstructor(com.rabbitmq.qpid.protonj2.client.Message.class);
      unwrap = type.getDeclaredMethod("nativeMessage");
      settleDurability = type.getDeclaredMethod("enforceDurability");
      wrap.setAccessible(true);
      unwrap.setAccessible(true);
      settleDurability.setAccessible(true);
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new IllegalStateException(
          "Throughline's RabbitAmqpTrace cannot copy the messages of this version of"
              + " com.rabbitmq.client:amqp-client. It was tried with 1.7.0.",
          e);
    }
  }

  /** Shares everything with {@code message} but the two sections. */
  Message of(Message message, Sections sections) throws ReflectiveOperationException {
    // The client does this to what it sends, and the caller can see that it did.
    settleDurability.invoke(message);
    ClientMessage<?> given = (ClientMessage<?>) unwrap.invoke(message);
    ClientMessage<?> copy = ClientMessage.createAdvancedMessage();
    copy.header(given.header()).properties(given.properties()).footer(given.footer());
    copy.messageFormat(given.messageFormat());
    given.forEachBodySection(copy::addBodySection);
    if (!sections.annotations().isEmpty()) {
      Map<Symbol, Object> annotations = new LinkedHashMap<>();
      sections.annotations().forEach((name, value) -> annotations.put(Symbol.valueOf(name), value));
      copy.annotations(new MessageAnnotations(annotations));
    }
    if (!sections.properties().isEmpty()) {
      copy.applicationProperties(new ApplicationProperties(sections.properties()));
    }
    return ((Message) wrap.newInstance(copy)).durable(message.durable());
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
