package dev.throughline.rabbitmq.internal.amqp10;

import com.rabbitmq.client.amqp.Consumer;
import dev.throughline.Hop;
import dev.throughline.internal.forwarding.Forwarder;
import dev.throughline.rabbitmq.internal.foreign.RabbitNames;
import dev.throughline.rabbitmq.internal.messages.Handlers;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * Sees a responder fail. The client catches what the application's handler throws before it reaches
 * us, and discards the request, which a responder does for no other reason.
 */
final class ResponderContext extends Forwarder {
  private final Hop hop;

  private ResponderContext(Consumer.Context context, Hop hop) {
    super(context);
    this.hop = hop;
  }

  static boolean isNeededBy(Consumer.MessageHandler handler) {
    return RabbitNames.RESPONDERS.works()
        && handler.getClass().getName().startsWith(RabbitNames.RESPONDER.text() + "$");
  }

  static Consumer.Context around(Consumer.Context context, Hop hop) {
    return (Consumer.Context)
        new ResponderContext(context, hop).implementing(Consumer.Context.class);
  }

  @Override
  protected @Nullable Object handle(Method method, @Nullable Object[] args) throws Throwable {
    if (method.getName().equals("discard")) {
      Handlers.responderThrew(hop);
    }
    return forward(method, args);
  }
}
