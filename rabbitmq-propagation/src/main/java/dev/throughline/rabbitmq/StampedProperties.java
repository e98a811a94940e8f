package dev.throughline.rabbitmq;

import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.MessageProperties;
import org.jspecify.annotations.Nullable;

/**
 * Properties that a wrapped channel has stamped. A channel does not tell whether its factory has
 * our collector, so the collector learns from these what has been counted, and what was a guess.
 */
final class StampedProperties extends BasicProperties {
  private final @Nullable BasicProperties given;
  private final Messages wrapper;
  final boolean isCounted;

  /** The id that was made up and counted, and that a warning may have named. */
  final @Nullable String madeId;

  StampedProperties(
      BasicProperties stamped,
      @Nullable BasicProperties given,
      Messages wrapper,
      boolean isCounted,
      @Nullable String madeId) {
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
    this.wrapper = wrapper;
    this.isCounted = isCounted;
    this.madeId = madeId;
  }

  /**
   * If the wrapper only guessed its settings, returns the properties as the application gave them.
   */
  static BasicProperties withoutGuess(BasicProperties properties, Messages installed) {
    if (!(properties instanceof StampedProperties ours && ours.wrapper.settingsAreGuessed())) {
      return properties;
    }
    ours.wrapper.giveWayTo(installed);
    return ours.given != null ? ours.given : MessageProperties.MINIMAL_BASIC;
  }
}
