package dev.throughline.kafka;

import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.kafka.internal.streams.StreamsOutput;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Puts the sender's id on every record. Name this class in a producer's {@code
 * interceptor.classes}; {@code throughline.*} keys in the same properties configure it.
 *
 * @param <K> the records' key type
 * @param <V> the records' value type
 */
public final class TraceProducerInterceptor<K, V> implements ProducerInterceptor<K, V> {
  private final StreamsOutput streams = new StreamsOutput();
  private Propagator<Headers> propagator;

  /** Starts from the {@linkplain TraceConfig#defaults default settings}. Kafka calls this one. */
  public TraceProducerInterceptor() {
    Adapters.inUse("kafka", "TraceProducerInterceptor");
    propagator = Propagators.withDefaults();
  }

  /** Starts from the given settings, for a framework that takes an instance. */
  public TraceProducerInterceptor(TraceConfig config) {
    Adapters.inUse("kafka", "TraceProducerInterceptor");
    propagator = Propagators.with(config);
  }

  @Override
  public void configure(Map<String, ?> properties) {
    propagator = Propagators.configure(propagator, properties);
  }

  /** Returns a copy with the id, so that the caller's record can be sent again under another. */
  @Override
  public ProducerRecord<K, V> onSend(ProducerRecord<K, V> record) {
    if (streams.isChangelog(record.topic())) {
      return record;
    }
    if (propagator.config().excludes(record.topic())) {
      return RecordCopy.leftAlone(record);
    }
    TraceContext context = Trace.current();
    RecordCopy<K, V> copy = RecordCopy.withoutGuess(record);
    streams.removeRefusedId(copy.topic(), copy.headers(), context, propagator);
    copy.write(record, context, propagator, streams);
    return copy;
  }

  // Abstract up to Kafka 4.0.
  @Override
  public void onAcknowledgement(@Nullable RecordMetadata metadata, @Nullable Exception failure) {}

  @Override
  public void close() {}
}
