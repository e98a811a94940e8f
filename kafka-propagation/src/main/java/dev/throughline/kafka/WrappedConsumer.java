package dev.throughline.kafka;

import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.forwarding.Forwarder;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetCommitCallback;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * A consumer that ends a leftover scope as soon as {@code poll} is called, and runs commit
 * callbacks in the committer's context.
 */
final class WrappedConsumer extends Forwarder {
  /**
   * Each consumer's subscriber, however often it is wrapped: one of our own, until a batch shows
   * that the consumer has an interceptor. An entry goes with its consumer.
   */
  private static final Map<Object, Subscriber> SUBSCRIBERS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final Object consumer;
  private final ConsumerSettings settings;

  WrappedConsumer(Object consumer, Propagator<Headers> propagator) {
    super(consumer);
    this.consumer = consumer;
    settings = new ConsumerSettings(propagator);
  }

  @Override
  protected @Nullable Object handle(Method method, @Nullable Object[] args) throws Throwable {
    if (method.getName().equals("poll")) {
      return poll(method, args);
    }
    if (method.getName().equals("close")) {
      subscriber().close();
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
    return forward(method, args);
  }

  private @Nullable Object poll(Method method, @Nullable Object[] args) throws Throwable {
    Subscriber subscriber = subscriber();
    subscriber.moveOn();
    Object result = forward(method, args);
    if (result instanceof ContextRecords<?, ?> intercepted) {
      SUBSCRIBERS.put(consumer, intercepted.subscriber());
      return result;
    }
    return result instanceof ConsumerRecords<?, ?> records
        ? subscriber.deliver(records, settings)
        : result;
  }

  private Subscriber subscriber() {
    return SUBSCRIBERS.computeIfAbsent(consumer, key -> new Subscriber());
  }
}
