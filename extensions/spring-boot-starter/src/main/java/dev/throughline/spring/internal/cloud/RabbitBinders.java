package dev.throughline.spring.internal.cloud;

import dev.throughline.spring.internal.foreign.MessagingNames;
import dev.throughline.spring.internal.messaging.RabbitHooks;
import org.springframework.amqp.rabbit.connection.AbstractConnectionFactory;
import org.springframework.cloud.stream.binder.AbstractMessageChannelBinder;
import org.springframework.cloud.stream.binder.Binder;
import org.springframework.cloud.stream.binder.DefaultBinderFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/** Covers each RabbitMQ binder's connections, templates and listener containers. */
public final class RabbitBinders implements DefaultBinderFactory.Listener {
  /** The binder's class. */
  public static final String BINDER =
      "org.springframework.cloud.stream.binder.rabbit.RabbitMessageChannelBinder";

  /** For the binder factory to call. */
  public RabbitBinders() {}

  @Override
  public void afterBinderContextInitialized(String name, ConfigurableApplicationContext context) {
    Class<?> type = ClassUtils.resolveClassName(BINDER, context.getClassLoader());
    for (Object bean : context.getBeansOfType(Binder.class).values()) {
      if (type.isInstance(bean) && bean instanceof AbstractMessageChannelBinder<?, ?, ?> binder) {
        // A binder with an environment of its own has its own connections.
        context.getBeansOfType(AbstractConnectionFactory.class).values().forEach(RabbitHooks::add);
        Bindings.eachContainer(binder, MessagingNames.RABBIT_INPUT, RabbitHooks::addAgain);
        Bindings.eachHandler(binder, RabbitBinders::coverTemplate);
      }
    }
  }

  private static void coverTemplate(Object handler) {
    MessagingNames.RABBIT_OUTPUT.ifSet(handler, Object.class, RabbitHooks::add);
  }
}
