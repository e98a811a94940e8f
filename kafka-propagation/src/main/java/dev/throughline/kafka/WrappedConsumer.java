package dev.throughline.kafka;

import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.forwarding.Forwarder;
import dev.throughline.kafka.internal.loops.OpenLoops;
import dev.throughline.kafka.internal.loops.PolledBatch;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetCommitCallback;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * A consumer that ends a leftover scope as soon as {@code poll} is called, and runs commit
 * callbacks in the committer's context.
 */
final class WrappedConsumer extends Forwarder {
  /**
   * Each consumer's loops, however often it is wrapped: our own, until a batch shows that the
   * consumer has an interceptor. An entry goes with its consumer.
   */
  private static final Map<Object, OpenLoops> LOOPS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final Consumer<?, ?> consumer;
  private final ConsumerSettings settings;

  WrappedConsumer(Consumer<?, ?> consumer, Propagator<Headers> propagator) {
    super(consumer);
    Adapters.inUse("kafka", "KafkaTrace.wrap(consumer)");
    this.consumer = consumer;
    settings = new ConsumerSettings(propagator);
  }

  @Override
  protected @Nullable Object handle(Method method, @Nullable Object[] args) throws Throwable {
    if (method.getName().equals("poll")) {
      return poll(method, args);
    }
    if (method.getName().equals("close")) {
      loops().beforeClose();
    } else if (method.getName().startsWith("seek")) {
      loops().beforeSeek();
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
    OpenLoops loops = loops();
    loops.beforePoll(this::isPaused);
    Object result;
    loops.isInWrappedPoll = true;
    try {
      result = forward(method, args);
    } finally {
      loops.isInWrappedPoll = false;
    }
    if (result instanceof PolledBatch<?, ?> intercepted) {
      LOOPS.put(consumer, intercepted.loops());
      return result;
    }
    return result instanceof ConsumerRecords<?, ?> records
        ? loops.deliver(records, settings.propagator(), settings.areOwn())
        : result;
  }

  private boolean isPaused(TopicPartition partition) {
    try {
      return consumer.paused().contains(partition);
    } catch (RuntimeException closedOrInUse) {
      return false; // The poll will say so.
    }
  }

  private OpenLoops loops() {
    return LOOPS.computeIfAbsent(consumer, key -> new OpenLoops());
  }
}
