package dev.throughline.rabbitmq;

import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.MessageProperties;
import org.jspecify.annotations.Nullable;

/**
 * Properties that a wrapped channel stamped by the default settings. A channel does not tell
 * whether its factory has our collector, so the collector takes the guess back when it sees one.
 */
final class GuessedProperties extends BasicProperties {
  private final @Nullable BasicProperties given;
  private final Messages guesser;

  GuessedProperties(BasicProperties stamped, @Nullable BasicProperties given, Messages guesser) {
    super(
        stamped.getContentType(),
        stamped.getContentEncoding(),
        stamped.getHeaders(),
        stamped.getDeliveryMode(),
        stamped.getPriority(),
        stamped.getCorrelationId(),
        stamped.getReplyTo(),
        stamped.getExpiration(),
        stamped.getMessageId(),
        stamped.getTimestamp(),
        stamped.getType(),
        stamped.getUserId(),
        stamped.getAppId(),
        stamped.getClusterId());
    this.given = given;
    this.guesser = guesser;
  }

  /** Returns the properties as the application gave them. */
  static BasicProperties undo(BasicProperties properties, Messages installed) {
    if (!(properties instanceof GuessedProperties guessed)) {
      return properties;
    }
    guessed.guesser.giveWayTo(installed);
    return guessed.given != null ? guessed.given : MessageProperties.MINIMAL_BASIC;
  }
}
