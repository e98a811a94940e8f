package dev.throughline.rabbitmq.internal.stream;

import com.rabbitmq.stream.Message;
import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.warnings.Warnings;
import dev.throughline.rabbitmq.internal.foreign.RabbitNames;
import dev.throughline.rabbitmq.internal.messages.Sections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.qpid.proton.amqp.messaging.ApplicationProperties;

/**
 * The messages that the Qpid and SwiftMQ codecs build, and encode as they are. Their getters turn
 * timestamps into numbers and symbols into strings, so a {@link StampedMessage} would change them.
 */
final class NativeMessages {
  private NativeMessages() {}

  /** False if this message might be one that we cannot tell from others, or cannot copy. */
  static boolean canBeStamped(Message message) {
    return RabbitNames.QPID_MESSAGES.works()
        && RabbitNames.SWIFT_MESSAGES.works()
        && (!RabbitNames.QPID_MESSAGE.isClassOf(message) || RabbitNames.QPID_PROPERTIES.works());
  }

  static boolean isOne(Message message) {
    return RabbitNames.QPID_MESSAGE.isClassOf(message)
        || RabbitNames.SWIFT_MESSAGE.isClassOf(message);
  }

  /** The codec's own copy, with what {@code stamped} has and {@code given} has not. */
  static Message copy(Message message, Sections given, Sections stamped) throws Name.Missing {
    Message copy = message.copy();
    added(given.annotations(), stamped.annotations()).forEach(copy::annotate);
    Map<String, Object> properties = added(given.properties(), stamped.properties());
    if (properties.isEmpty()) {
      return copy;
    }
    if (RabbitNames.QPID_MESSAGE.isClassOf(message)) {
      Qpid.add(copy, properties);
    } else {
      Warnings.warn(
          "With this stream codec, only headers that begin with x- can be added. Give each field"
              + " one, as in throughline.fields=tenant=x-tenant, or use the client's default codec",
          null);
    }
    return copy;
  }

  private static Map<String, Object> added(Map<String, Object> before, Map<String, Object> after) {
    Map<String, Object> added = new LinkedHashMap<>(after);
    added
        .entrySet()
        .removeIf(entry -> Objects.equals(entry.getValue(), before.get(entry.getKey())));
    return added;
  }

  /** Loaded only with that codec. */
  private static final class Qpid {
    /** A copy shares its application properties with the original, and has no setter for them. */
    static void add(Message copy, Map<String, Object> added) throws Name.Missing {
      var message =
          (org.apache.qpid.proton.message.Message)
              Objects.requireNonNull(RabbitNames.QPID_CONTENT.get(copy));
      Map<String, Object> properties = new LinkedHashMap<>();
      if (message.getApplicationProperties() != null) {
        properties.putAll(message.getApplicationProperties().getValue());
      }
      properties.putAll(added);
      message.setApplicationProperties(new ApplicationProperties(properties));
    }
  }
}
