package dev.throughline.kafka;

import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.forwarding.Forwarder;
import java.lang.reflect.Method;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetCommitCallback;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * A consumer that ends a leftover scope as soon as {@code poll} is called, and runs commit
 * callbacks in the committer's context.
 */
final class WrappedConsumer extends Forwarder {
  /** Our own, until a batch shows that the consumer has an interceptor. */
  private Subscriber subscriber;

  WrappedConsumer(Object consumer, Propagator<Headers> propagator) {
    super(consumer);
    subscriber = new Subscriber(propagator);
  }

  @Override
  protected @Nullable Object handle(Method method, @Nullable Object[] args) throws Throwable {
    if (method.getName().equals("poll") || method.getName().equals("close")) {
      subscriber.endLeftovers();
    }
    int last = args.length - 1;
    if (last >= 0
        && args[last] instanceof OffsetCommitCallback callback
        && method.getName().equals("commitAsync")) {
      // Kafka calls it from a later commit or poll, when another record may be in hand.
      TraceContext context = Trace.current();
      args[last] =
          (OffsetCommitCallback)
              (offsets, failure) -> context.run(() -> callback.onComplete(offsets, failure));
    }
    Object result = forward(method, args);
    if (result instanceof ContextRecords<?, ?> intercepted) {
      subscriber = intercepted.subscriber();
      return result;
    }
    return result instanceof ConsumerRecords<?, ?> records ? subscriber.deliver(records) : result;
  }
}
