package dev.throughline.spring.internal.messaging;

import dev.throughline.internal.foreign.Name;
import dev.throughline.spring.internal.foreign.MessagingNames;
import org.apache.kafka.clients.consumer.AcknowledgeType;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.springframework.kafka.config.ShareKafkaListenerContainerFactory;
import org.springframework.kafka.listener.AbstractShareKafkaMessageListenerContainer;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.ShareConsumerRecordRecoverer;

/** Covers share containers, which take no record interceptor. Spring Kafka 3 has none. */
final class ShareGroups {
  private ShareGroups() {}

  /** Returns false for anything but a share container or its factory. */
  static boolean add(Object bean) {
    if (bean instanceof ShareKafkaListenerContainerFactory<?, ?> factory) {
      try {
        KafkaAdvice.SHARED_RECORD.addTo(factory.getContainerProperties());
      } catch (NoSuchMethodError older) {
        return false; // Its containers are still found in the registry.
      }
    } else if (bean instanceof AbstractShareKafkaMessageListenerContainer<?, ?> container) {
      KafkaAdvice.SHARED_RECORD.addTo(container.getContainerProperties());
      if (MessagingNames.SHARE_RECOVERER.part().isLibraryThere()) {
        Recoverer.addTo(container);
      }
    } else {
      return false;
    }
    return true;
  }

  private record Recoverer(ShareConsumerRecordRecoverer own)
      implements ShareConsumerRecordRecoverer {
    static void addTo(AbstractShareKafkaMessageListenerContainer<?, ?> container) {
      // In this mode Spring warns about any recoverer but its own.
      try {
        Object mode = MessagingNames.SHARE_ACK_MODE.call(container.getContainerProperties());
        if (mode == ContainerProperties.ShareAckMode.IMPLICIT) {
          return;
        }
      } catch (Name.Missing warned) {
        return;
      }
      MessagingNames.SHARE_RECOVERER.replace(
          container,
          ShareConsumerRecordRecoverer.class,
          own -> own instanceof Recoverer ? own : new Recoverer(own));
    }

    @Override
    public AcknowledgeType recover(ConsumerRecord<?, ?> record, Exception failure) {
      return KafkaAdvice.contextOf(record).call(() -> own.recover(record, failure));
    }
  }
}
