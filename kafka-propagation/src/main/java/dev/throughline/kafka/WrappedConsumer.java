package dev.throughline.kafka;

import dev.throughline.Propagator;
import java.lang.reflect.Method;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** A consumer that ends a leftover scope as soon as {@code poll} is called. */
final class WrappedConsumer extends ClientProxy {
  /** Our own, until a batch shows that the consumer has an interceptor. */
  private Subscriber subscriber;

  WrappedConsumer(Object consumer, Propagator<Headers> propagator) {
    super(consumer);
    subscriber = new Subscriber(propagator);
  }

  @Override
  @Nullable Object handle(Method method, @Nullable Object[] args) throws Throwable {
    if (method.getName().equals("poll") || method.getName().equals("close")) {
      subscriber.endLeftovers();
    }
    Object result = forward(method, args);
    if (result instanceof ContextRecords<?, ?> intercepted) {
      subscriber = intercepted.subscriber();
      return result;
    }
    return result instanceof ConsumerRecords<?, ?> records ? subscriber.deliver(records) : result;
  }
}
