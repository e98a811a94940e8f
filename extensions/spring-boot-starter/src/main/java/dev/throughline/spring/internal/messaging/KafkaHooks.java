package dev.throughline.spring.internal.messaging;

import dev.throughline.kafka.KafkaTrace;
import dev.throughline.kafka.TraceRecordInterceptor;
import dev.throughline.spring.internal.foreign.MessagingNames;
import java.util.concurrent.Executor;
import org.apache.kafka.clients.producer.Producer;
import org.springframework.kafka.config.AbstractKafkaListenerContainerFactory;
import org.springframework.kafka.config.ContainerCustomizer;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.core.ProducerFactory;
import org.springframework.kafka.core.ProducerPostProcessor;
import org.springframework.kafka.core.RoutingKafkaTemplate;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.DelegatingMessageListener;
import org.springframework.kafka.listener.MessageListenerContainer;
import org.springframework.kafka.listener.RecordInterceptor;
import org.springframework.kafka.listener.adapter.MessagingMessageListenerAdapter;
import org.springframework.util.ClassUtils;

/** What the id needs in Spring Kafka's producer factories and listener containers. */
public final class KafkaHooks {
  private static final LateReplies REPLIES = new LateReplies(MessagingNames.KAFKA_REPLIES);
  private static final boolean HAS_SHARE_GROUPS =
      ClassUtils.isPresent(
          "org.springframework.kafka.core.ShareConsumerFactory", KafkaHooks.class.getClassLoader());

  private KafkaHooks() {}

  /** Covers an application's beans. */
  public static LastWord forBeans() {
    return new LastWord(KafkaHooks::add, KafkaHooks::addAgain);
  }

  /** Covers one of Spring Kafka's objects, and returns false for anything else. */
  public static boolean add(Object bean) {
    if (bean instanceof ProducerFactory<?, ?> factory) {
      wrapProducers(factory);
    } else if (bean instanceof KafkaTemplate<?, ?> template
        && !(bean instanceof RoutingKafkaTemplate)) {
      MessagingNames.KAFKA_REPLY_CONTAINER.ifSet(
          template, MessageListenerContainer.class, KafkaAdvice::addToReplies);
      return add(template.getProducerFactory());
    } else if (bean instanceof AbstractKafkaListenerContainerFactory<?, ?, ?> factory) {
      customize(factory);
    } else if (bean instanceof AbstractMessageListenerContainer<?, ?> container) {
      intercept(container);
    } else {
      return bean instanceof KafkaListenerEndpointRegistry
          || (HAS_SHARE_GROUPS && ShareGroups.add(bean));
    }
    return true;
  }

  private static void addAgain(Object bean) {
    if (bean instanceof KafkaListenerEndpointRegistry registry) {
      registry.getListenerContainers().forEach(KafkaHooks::add);
    } else {
      add(bean);
    }
  }

  private static <K, V> void wrapProducers(ProducerFactory<K, V> factory) {
    if (factory.getPostProcessors().stream().noneMatch(Wrap.class::isInstance)) {
      factory.addPostProcessor(new Wrap<>());
    }
  }

  /** After the user's own customizer, which may set an interceptor too. */
  @SuppressWarnings("unchecked") // The slot holds this type.
  private static <C extends AbstractMessageListenerContainer<K, V>, K, V> void customize(
      AbstractKafkaListenerContainerFactory<C, K, V> factory) {
    MessagingNames.KAFKA_CUSTOMIZER.read(
        factory,
        ContainerCustomizer.class,
        own ->
            factory.setContainerCustomizer(
                container -> {
                  if (own != null) {
                    ((ContainerCustomizer<K, V, C>) own).configure(container);
                  }
                  intercept(container);
                }));
  }

  @SuppressWarnings("unchecked") // The slot holds this type.
  private static <K, V> void intercept(AbstractMessageListenerContainer<K, V> container) {
    MessagingNames.KAFKA_INTERCEPTOR.read(
        container,
        RecordInterceptor.class,
        own -> {
          if (own == null) {
            container.setRecordInterceptor(new TraceRecordInterceptor<>());
          } else if (!(own instanceof TraceRecordInterceptor)) {
            container.setRecordInterceptor(
                new TraceRecordInterceptor<>((RecordInterceptor<K, V>) own));
          }
        });
    Object listener = container.getContainerProperties().getMessageListener();
    while (listener instanceof DelegatingMessageListener<?> outer) {
      listener = outer.getDelegate();
    }
    if (listener instanceof MessagingMessageListenerAdapter<?, ?> adapter) {
      REPLIES.bind(adapter);
      if (adapter.isAsyncReplies()) {
        KafkaAdvice.addToErrorHandler(container);
      }
    }
    Executor threads = container.getContainerProperties().getListenerTaskExecutor();
    if (threads != null) {
      OwnThreads.replace(threads, container.getContainerProperties()::setListenerTaskExecutor);
    }
  }

  private static final class Wrap<K, V> implements ProducerPostProcessor<K, V> {
    @Override
    public Producer<K, V> apply(Producer<K, V> producer) {
      return KafkaTrace.wrap(producer);
    }
  }
}
