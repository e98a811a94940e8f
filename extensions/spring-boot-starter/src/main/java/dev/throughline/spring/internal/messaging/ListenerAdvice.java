package dev.throughline.spring.internal.messaging;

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
import org.springframework.amqp.support.AmqpHeaders;
import org.springframework.util.ErrorHandler;

/** Runs a RabbitMQ listener in its message's context. A batch of messages has no one id. */
final class ListenerAdvice implements MethodInterceptor {
  private static final int MAX_CAUSES = 8;

  /** The container calls its error handler outside the advice, with the exception that left it. */
  private static final Map<Throwable, TraceContext> FAILED =
      Collections.synchronizedMap(new WeakHashMap<>());

  @Override
  public @Nullable Object invoke(MethodInvocation call) throws Throwable {
    if (!(call.getArguments()[1] instanceof Message message)) {
      return call.proceed();
    }
    var properties = message.getMessageProperties();
    // Spring gives every part of a sender's batch the same headers.
    Map<String, Object> headers =
        properties.getHeaders().containsKey(AmqpHeaders.BATCH_SIZE)
            ? Map.of()
            : properties.getHeaders();
    Hop hop = RabbitTrace.receive(headers, Objects.toString(properties.getConsumerQueue(), ""));
    try (Scope scope = hop.open()) {
      try {
        Object result = call.proceed();
        hop.end(Hop.Outcome.OK, null, null);
        return result;
      } catch (Throwable e) {
        hop.end(Hop.Outcome.FAILED, null, e);
        FAILED.put(e, hop.context());
        throw e;
      }
    }
  }

  /** Runs a container's error handler in the context of the message that failed. */
  record Errors(ErrorHandler own) implements ErrorHandler {
    @Override
    public void handleError(Throwable failure) {
      contextOf(failure).run(() -> own.handleError(failure));
    }
  }

  private static TraceContext contextOf(Throwable failure) {
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++, cause = cause.getCause()) {
      TraceContext context = FAILED.remove(cause);
      if (context != null) {
        return context;
      }
    }
    return TraceContext.empty();
  }
}
