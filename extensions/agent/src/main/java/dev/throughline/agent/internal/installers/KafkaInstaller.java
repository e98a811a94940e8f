package dev.throughline.agent.internal.installers;

import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.agent.internal.foreign.InstallerNames;
import dev.throughline.internal.foreign.Name;
import dev.throughline.kafka.TraceConsumerInterceptor;
import dev.throughline.kafka.TraceProducerInterceptor;
import dev.throughline.kafka.internal.loops.OpenLoops;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.OffsetCommitCallback;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;

/** Adds the interceptors as if {@code interceptor.classes} named them last. */
final class KafkaInstaller {
  /** From a consumer's configuration to the end of its constructor. */
  private static final ThreadLocal<@Nullable WeakReference<ConsumerInterceptor<?, ?>>> JUST_MADE =
      new ThreadLocal<>();

  private static final Map<Object, WeakReference<ConsumerInterceptor<?, ?>>> OF_CONSUMER =
      Collections.synchronizedMap(new WeakHashMap<>());

  private KafkaInstaller() {}

  static @Nullable List<Object> plugIns(List<Object> own, AbstractConfig config, Class<?> kind) {
    boolean consumes = kind == ConsumerInterceptor.class;
    if (!(consumes || kind == ProducerInterceptor.class) || Peek.hasOurs(own)) {
      return null;
    }
    Configurable ours =
        consumes ? new TraceConsumerInterceptor<>() : new TraceProducerInterceptor<>();
    ours.configure(config.originals());
    if (ours instanceof ConsumerInterceptor<?, ?> interceptor) {
      JUST_MADE.set(new WeakReference<>(interceptor));
    }
    List<Object> all = new ArrayList<>(own);
    all.add(ours);
    return all;
  }

  static void consumerMade(Object consumer) {
    WeakReference<ConsumerInterceptor<?, ?>> made = JUST_MADE.get();
    JUST_MADE.remove();
    if (made != null) {
      OF_CONSUMER.put(consumer, made);
    }
  }

  /**
   * Kafka tells no interceptor of an empty poll, so the id of a loop that broke off would stay. A
   * poll that only keeps a paused consumer in its group ends nothing.
   */
  static void polls(Consumer<?, ?> consumer) throws Name.Missing {
    OpenLoops loops = loopsOf(consumer);
    if (loops != null && !loops.isInWrappedPoll) {
      loops.beforePoll(partition -> isPaused(consumer, partition));
    }
  }

  static void seeks(Object consumer) throws Name.Missing {
    OpenLoops loops = loopsOf(consumer);
    if (loops != null) {
      loops.beforeSeek();
    }
  }

  /** Kafka calls it on the producer's own thread. */
  static Callback sendCallback(Callback callback) {
    TraceContext context = Trace.current();
    return (metadata, failure) -> context.run(() -> callback.onCompletion(metadata, failure));
  }

  /** Kafka calls it from a later commit or poll, when another record may be in hand. */
  static OffsetCommitCallback commitCallback(OffsetCommitCallback callback) {
    TraceContext context = Trace.current();
    return (offsets, failure) -> context.run(() -> callback.onComplete(offsets, failure));
  }

  private static @Nullable OpenLoops loopsOf(Object consumer) throws Name.Missing {
    WeakReference<ConsumerInterceptor<?, ?>> link = OF_CONSUMER.get(consumer);
    ConsumerInterceptor<?, ?> interceptor = link == null ? null : link.get();
    return interceptor == null || !InstallerNames.POLLS.works()
        ? null
        : InstallerNames.LOOPS.get(interceptor, OpenLoops.class);
  }

  private static boolean isPaused(Consumer<?, ?> consumer, TopicPartition partition) {
    try {
      return consumer.paused().contains(partition);
    } catch (RuntimeException closedOrInUse) {
      return false; // The poll will say so.
    }
  }
}
