package dev.throughline.spring.internal.messaging;

import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.observation.ObservationCollector;
import dev.throughline.rabbitmq.RabbitTrace;
import dev.throughline.spring.internal.beans.Beans;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.stream.Stream;
import org.aopalliance.aop.Advice;
import org.slf4j.LoggerFactory;
import org.springframework.amqp.rabbit.config.AbstractRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.config.ContainerCustomizer;
import org.springframework.amqp.rabbit.connection.AbstractConnectionFactory;
import org.springframework.amqp.rabbit.core.BatchingRabbitTemplate;
import org.springframework.amqp.rabbit.listener.AbstractMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.amqp.rabbit.listener.adapter.MessagingMessageListenerAdapter;
import org.springframework.util.ErrorHandler;
import org.springframework.util.ReflectionUtils;

/** What the id needs in Spring AMQP's connection factories, templates and listener containers. */
public final class RabbitHooks {
  private static final LateReplies REPLIES =
      new LateReplies("handlerAdapter", "returnValue", "sendTo", "returnType", "bean", "method");

  private static final String AMQP_10_CONTAINER =
      "org.springframework.amqp.rabbitmq.client.listener.RabbitAmqpListenerContainer";

  private RabbitHooks() {}

  /** Covers an application's beans. */
  public static LastWord forBeans() {
    return new LastWord(RabbitHooks::add, RabbitHooks::addAgain);
  }

  /** Covers one of Spring AMQP's objects, and returns false for anything else. */
  public static boolean add(Object bean) {
    if (bean instanceof AbstractConnectionFactory connections) {
      stampMessages(connections.getRabbitConnectionFactory());
    } else if (bean instanceof BatchingRabbitTemplate template) {
      BatchId.addTo(template);
    } else if (bean instanceof AbstractRabbitListenerContainerFactory<?> factory) {
      customize(factory);
    } else if (bean instanceof AbstractMessageListenerContainer container) {
      advise(container, () -> {});
    } else if (bean.getClass().getName().equals(AMQP_10_CONTAINER)) {
      bindLateReplies(bean);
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
    Method read = ReflectionUtils.findMethod(container.getClass(), "initializeProxy", Object.class);
    if (read == null) {
      LoggerFactory.getLogger("dev.throughline")
          .warn(
              "A RabbitMQ listener has no id. Set its factory's customizer as the factory is made");
      return;
    }
    ReflectionUtils.makeAccessible(read);
    Beans.withSlot(
        container,
        "delegate",
        Object.class,
        delegate -> ReflectionUtils.invokeMethod(read, container, delegate));
  }

  /** Below Spring, which covers replies and republished messages, and changes no Message. */
  private static void stampMessages(ConnectionFactory client) {
    Beans.withSlot(
        client,
        "observationCollector",
        ObservationCollector.class,
        own ->
            RabbitTrace.installForPublishing(
                client, Objects.requireNonNullElse(own, ObservationCollector.NO_OP)));
  }

  @SuppressWarnings("unchecked") // The callback takes any container.
  private static <C extends AbstractMessageListenerContainer> void customize(
      AbstractRabbitListenerContainerFactory<C> factory) {
    Beans.withSlot(
        factory,
        "containerCustomizer",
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
    Beans.withSlot(
        container,
        "adviceChain",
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
    Beans.withSlot(
        container,
        "errorHandler",
        ErrorHandler.class,
        own -> {
          if (own != null && !(own instanceof ListenerAdvice.Errors)) {
            container.setErrorHandler(new ListenerAdvice.Errors(own));
          }
        });
    bindLateReplies(container);
  }

  private static void bindLateReplies(Object container) {
    // The getter's return type differs between versions.
    Beans.withSlot(
        container,
        "messageListener",
        Object.class,
        listener -> {
          if (listener instanceof MessagingMessageListenerAdapter adapter) {
            REPLIES.bind(adapter);
          }
        });
  }
}
