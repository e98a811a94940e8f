package dev.throughline.spring;

import dev.throughline.Hop;
import dev.throughline.Scope;
import dev.throughline.TraceContext;
import dev.throughline.rabbitmq.RabbitTrace;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.core.Message;

/** Runs a RabbitMQ listener in its message's context. A batch of messages has no one id. */
final class ListenerAdvice implements MethodInterceptor {
  private static final int MAX_CAUSES = 8;

  /** The container calls its error handler outside the advice, with the exception that left it. */
  private final Map<Throwable, TraceContext> failed =
      Collections.synchronizedMap(new WeakHashMap<>());

  @Override
  public @Nullable Object invoke(MethodInvocation call) throws Throwable {
    if (!(call.getArguments()[1] instanceof Message message)) {
      return call.proceed();
    }
    var properties = message.getMessageProperties();
    Hop hop =
        RabbitTrace.receive(
            properties.getHeaders(), Objects.toString(properties.getConsumerQueue(), ""));
    try (Scope scope = hop.open()) {
      try {
        Object result = call.proceed();
        hop.end(Hop.Outcome.OK, null, null);
        return result;
      } catch (Throwable e) {
        hop.end(Hop.Outcome.FAILED, null, e);
        failed.put(e, hop.context());
        throw e;
      }
    }
  }

  TraceContext contextOf(Throwable failure) {
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++, cause = cause.getCause()) {
      TraceContext context = failed.remove(cause);
      if (context != null) {
        return context;
      }
    }
    return TraceContext.empty();
  }
}
