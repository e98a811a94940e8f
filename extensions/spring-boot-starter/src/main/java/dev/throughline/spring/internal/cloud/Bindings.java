package dev.throughline.spring.internal.cloud;

import dev.throughline.spring.internal.foreign.MessagingNames;
import dev.throughline.spring.internal.foreign.MessagingSlot;
import java.util.function.Consumer;
import org.springframework.cloud.stream.binder.AbstractMessageChannelBinder;
import org.springframework.cloud.stream.config.ConsumerEndpointCustomizer;
import org.springframework.cloud.stream.config.ProducerMessageHandlerCustomizer;
import org.springframework.integration.core.MessageProducer;
import org.springframework.messaging.MessageHandler;

/**
 * Hears of a binder's bindings after the application's customizers. Ours are no beans, because a
 * binder takes one of each type and fails on two.
 */
final class Bindings {
  private Bindings() {}

  /** Changes the listener container of each input, before it starts. */
  @SuppressWarnings("unchecked") // The binder calls it with any endpoint, too.
  static void eachContainer(
      AbstractMessageChannelBinder<?, ?, ?> binder,
      MessagingSlot container,
      Consumer<Object> change) {
    MessagingNames.INPUT_CUSTOMIZER.read(
        binder,
        ConsumerEndpointCustomizer.class,
        own ->
            binder.setConsumerEndpointCustomizer(
                (endpoint, destination, group) -> {
                  if (own != null) {
                    ((ConsumerEndpointCustomizer<MessageProducer>) own)
                        .configure(endpoint, destination, group);
                  }
                  container.ifSet(endpoint, Object.class, change);
                }));
  }

  /** Changes the handler of each output, before it sends. */
  @SuppressWarnings("unchecked") // The binder calls it with any handler, too.
  static void eachHandler(AbstractMessageChannelBinder<?, ?, ?> binder, Consumer<Object> change) {
    MessagingNames.OUTPUT_CUSTOMIZER.read(
        binder,
        ProducerMessageHandlerCustomizer.class,
        own ->
            binder.setProducerMessageHandlerCustomizer(
                (handler, destination) -> {
                  if (own != null) {
                    ((ProducerMessageHandlerCustomizer<MessageHandler>) own)
                        .configure(handler, destination);
                  }
                  change.accept(handler);
                }));
  }
}
