package dev.throughline.spring;

import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.client.observation.ObservationCollector;
import dev.throughline.rabbitmq.RabbitTrace;
import dev.throughline.spring.internal.beans.Beans;
import java.util.Objects;
import java.util.stream.Stream;
import org.aopalliance.aop.Advice;
import org.springframework.amqp.rabbit.config.AbstractRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.config.ContainerCustomizer;
import org.springframework.amqp.rabbit.connection.AbstractConnectionFactory;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.amqp.rabbit.listener.AbstractMessageListenerContainer;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.ErrorHandler;
import org.springframework.util.ReflectionUtils;

/** Spring AMQP's templates and listeners. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(RabbitTemplate.class)
@ConditionalOnProperty(name = "throughline.rabbitmq.enabled", matchIfMissing = true)
final class RabbitPart {
  RabbitPart() {}

  @Bean
  static BeanPostProcessor throughlineRabbit() {
    return Beans.each(
        Object.class,
        bean -> {
          if (bean instanceof AbstractConnectionFactory connections) {
            // Below Spring, which covers replies and republished messages, and changes no Message.
            ConnectionFactory client = connections.getRabbitConnectionFactory();
            ObservationCollector own =
                Beans.slot(client, "observationCollector", ObservationCollector.class);
            RabbitTrace.installForPublishing(
                client, own != null ? own : ObservationCollector.NO_OP);
          } else if (bean instanceof AbstractRabbitListenerContainerFactory<?> factory) {
            customize(factory);
          } else if (bean instanceof AbstractMessageListenerContainer container) {
            advise(container);
          }
        });
  }

  @SuppressWarnings("unchecked") // The callback takes any container.
  private static <C extends AbstractMessageListenerContainer> void customize(
      AbstractRabbitListenerContainerFactory<C> factory) {
    Object own = Beans.slot(factory, "containerCustomizer", Object.class);
    factory.setContainerCustomizer(
        Beans.callback(
            ContainerCustomizer.class,
            (proxy, method, args) -> {
              if (own != null) {
                ReflectionUtils.invokeMethod(method, own, args);
              }
              advise((AbstractMessageListenerContainer) args[0]);
              return proxy;
            }));
  }

  /** First in the chain, so that retries and their recoverer have the id too. */
  private static void advise(AbstractMessageListenerContainer container) {
    Advice[] own =
        Objects.requireNonNullElse(
            Beans.slot(container, "adviceChain", Advice[].class), new Advice[0]);
    if (Stream.of(own).anyMatch(ListenerAdvice.class::isInstance)) {
      return;
    }
    ListenerAdvice ours = new ListenerAdvice();
    container.setAdviceChain(Stream.concat(Stream.of(ours), Stream.of(own)).toArray(Advice[]::new));
    ErrorHandler handler = Beans.slot(container, "errorHandler", ErrorHandler.class);
    if (handler != null) {
      container.setErrorHandler(
          failure -> ours.contextOf(failure).run(() -> handler.handleError(failure)));
    }
  }
}
