package dev.throughline.spring.internal.messaging;

import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.observation.ObservationCollector;
import dev.throughline.rabbitmq.RabbitTrace;
import dev.throughline.spring.internal.beans.Beans;
import dev.throughline.spring.internal.foreign.MessagingNames;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.aopalliance.aop.Advice;
import org.springframework.amqp.rabbit.AsyncRabbitTemplate;
import org.springframework.amqp.rabbit.config.AbstractRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.config.ContainerCustomizer;
import org.springframework.amqp.rabbit.connection.AbstractConnectionFactory;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.amqp.rabbit.core.BatchingRabbitTemplate;
import org.springframework.amqp.rabbit.listener.AbstractMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.util.ErrorHandler;
import org.springframework.util.ReflectionUtils;

/** What the id needs in Spring AMQP's connection factories, templates and listener containers. */
public final class RabbitHooks {
  private static final LateReplies REPLIES = new LateReplies(MessagingNames.RABBIT_REPLIES);

  private RabbitHooks() {}

  /** Covers an application's beans. */
  public static LastWord forBeans() {
    return new LastWord(RabbitHooks::add, RabbitHooks::addAgain);
  }

  /** Covers one of Spring AMQP's objects, and returns false for anything else. */
  public static boolean add(Object bean) {
    if (bean instanceof AbstractConnectionFactory connections) {
      stampMessages(connections.getRabbitConnectionFactory());
      if (bean instanceof CachingConnectionFactory caching) {
        CallbackChannel.addTo(caching);
      }
    } else if (bean instanceof AsyncRabbitTemplate) {
      MessagingNames.RABBIT_REPLY_CONTAINER.ifSet(bean, Object.class, RabbitHooks::addAgain);
    } else if (bean instanceof BatchingRabbitTemplate template) {
      BatchId.addTo(template);
    } else if (bean instanceof AbstractRabbitListenerContainerFactory<?> factory) {
      customize(factory);
    } else if (bean instanceof AbstractMessageListenerContainer container) {
      advise(container, () -> {});
    } else if (MessagingNames.AMQP_10_LISTENER.part().works()
        && MessagingNames.AMQP_10_LISTENER.owner().isClassOf(bean)) {
      MessagingNames.AMQP_10_LISTENER.ifSet(bean, Object.class, REPLIES::bind);
    } else {
      RabbitEnvironments.cover(bean);
      return bean instanceof RabbitListenerEndpointRegistry;
    }
    return true;
  }

  /** As {@link #add}, for an object that has been initialized but not started. */
  public static void addAgain(Object bean) {
    if (bean instanceof RabbitListenerEndpointRegistry registry) {
      for (Object container : registry.getListenerContainers()) {
        addAgain(container);
      }
    } else if (bean instanceof AbstractMessageListenerContainer container) {
      advise(container, () -> rereadChain(container));
    } else {
      add(bean);
    }
  }

  /** A container reads its advice chain once, and has no public way to do so again. */
  private static void rereadChain(AbstractMessageListenerContainer container) {
    MessagingNames.RABBIT_DELEGATE.ifSet(
        container,
        Object.class,
        delegate -> {
          String name = MessagingNames.RABBIT_READ_ADVICE.text();
          Method read =
              Objects.requireNonNull(
                  ReflectionUtils.findMethod(container.getClass(), name, Object.class));
          ReflectionUtils.makeAccessible(read);
          ReflectionUtils.invokeMethod(read, container, delegate);
        });
  }

  /** Below Spring, which covers replies and republished messages, and changes no Message. */
  private static void stampMessages(ConnectionFactory client) {
    MessagingNames.RABBIT_COLLECTOR.read(
        client,
        ObservationCollector.class,
        own ->
            RabbitTrace.installForPublishing(
                client, Objects.requireNonNullElse(own, ObservationCollector.NO_OP)));
  }

  @SuppressWarnings("unchecked") // The callback takes any container.
  private static <C extends AbstractMessageListenerContainer> void customize(
      AbstractRabbitListenerContainerFactory<C> factory) {
    MessagingNames.RABBIT_CUSTOMIZER.read(
        factory,
        Object.class,
        own ->
            factory.setContainerCustomizer(
                Beans.callback(
                    ContainerCustomizer.class,
                    (proxy, method, args) -> {
                      if (own != null) {
                        ReflectionUtils.invokeMethod(method, own, args);
                      }
                      return add(args[0]);
                    })));
  }

  /** First in the chain, so that retries and their recoverer have the id too. */
  private static void advise(AbstractMessageListenerContainer container, Runnable chainChanged) {
    MessagingNames.RABBIT_ADVICE.read(
        container,
        Advice[].class,
        chain -> {
          Advice[] own = Objects.requireNonNullElse(chain, new Advice[0]);
          if (Stream.of(own).noneMatch(ListenerAdvice.class::isInstance)) {
            container.setAdviceChain(
                Stream.concat(Stream.of(new ListenerAdvice()), Stream.of(own))
                    .toArray(Advice[]::new));
            chainChanged.run();
          }
        });
    ErrorHandler errors = container.getErrorHandler();
    if (errors != null && !(errors instanceof ListenerAdvice.Errors)) {
      container.setErrorHandler(new ListenerAdvice.Errors(errors));
    }
    MessagingNames.RABBIT_EXECUTOR.ifSet(
        container, Executor.class, own -> OwnThreads.replace(own, container::setTaskExecutor));
    MessagingNames.RABBIT_LISTENER.ifSet(container, Object.class, REPLIES::bind);
  }
}
