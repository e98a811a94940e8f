package dev.throughline.kafka;

import dev.throughline.TraceConfig;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.kafka.internal.loops.OpenLoops;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Makes each record's id current inside an ordinary loop over what {@code poll} returned. Name this
 * class in a consumer's {@code interceptor.classes}; {@code throughline.*} keys in the same
 * properties configure it.
 *
 * <p>It does so for the application's own loops and for Spring Kafka's record listeners. Other
 * frameworks and coroutines get no id, and one warning that names the remedy.
 *
 * <p>An iterator cannot see a {@code break} or an exception. After one, that record's id stays
 * until this consumer's next batch or close, on any thread, or the end of an enclosing scope.
 * {@link KafkaTrace#forEach} has no such window.
 *
 * @param <K> the records' key type
 * @param <V> the records' value type
 */
public final class TraceConsumerInterceptor<K, V> implements ConsumerInterceptor<K, V> {
  private final OpenLoops loops = new OpenLoops();
  private ConsumerSettings settings;

  /** Starts from the {@linkplain TraceConfig#defaults default settings}. Kafka calls this one. */
  public TraceConsumerInterceptor() {
    Adapters.inUse("kafka", "TraceConsumerInterceptor");
    settings = new ConsumerSettings(Propagators.withDefaults());
  }

  /** Starts from the given settings, for a framework that takes an instance. */
  public TraceConsumerInterceptor(TraceConfig config) {
    Adapters.inUse("kafka", "TraceConsumerInterceptor");
    settings = new ConsumerSettings(Propagators.with(config));
  }

  @Override
  public void configure(Map<String, ?> properties) {
    settings = new ConsumerSettings(Propagators.configure(settings.propagator(), properties));
  }

  @Override
  public ConsumerRecords<K, V> onConsume(ConsumerRecords<K, V> records) {
    if (!loops.isInWrappedPoll) {
      loops.beforePoll(null);
    }
    return loops.deliver(records, settings.propagator(), settings.areOwn());
  }

  /** Ends nothing, because people commit in the middle of a record. */
  @Override
  public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  @Override
  public void close() {
    loops.beforeClose();
  }
}
