package dev.throughline.kafka;

import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.kafka.internal.streams.StreamsStep;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.ProcessorWrapper;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.WrappedFixedKeyProcessorSupplier;
import org.apache.kafka.streams.processor.api.WrappedProcessorSupplier;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Runs every Kafka Streams processor in the context of the record in hand. Name this class in
 * {@code processor.wrapper.class}, in the config that is given to the {@code StreamsBuilder} or
 * {@code Topology} constructor. It needs Kafka Streams 4.0 or later.
 */
@SuppressWarnings("JavaLangClash") // Kafka's Record.
public final class TraceProcessorWrapper implements ProcessorWrapper {
  private Propagator<Headers> propagator;

  /** Starts from the {@linkplain TraceConfig#defaults default settings}. Kafka calls this one. */
  public TraceProcessorWrapper() {
    Adapters.inUse("kafka", "TraceProcessorWrapper");
    propagator = Propagators.withDefaults();
  }

  /** Starts from the given settings, for a wrapper of your own that delegates to this one. */
  public TraceProcessorWrapper(TraceConfig config) {
    Adapters.inUse("kafka", "TraceProcessorWrapper");
    propagator = Propagators.with(config);
  }

  @Override
  public void configure(Map<String, ?> properties) {
    propagator = Propagators.configure(propagator, properties);
  }

  @Override
  public <K, V, L, W> WrappedProcessorSupplier<K, V, L, W> wrapProcessorSupplier(
      String name, ProcessorSupplier<K, V, L, W> supplier) {
    return new WrappedProcessorSupplier<>() {
      @Override
      public Processor<K, V, L, W> get() {
        return new ContextProcessor<>(supplier.get(), new StreamsStep(propagator, supplier));
      }

      @Override
      public @Nullable Set<StoreBuilder<?>> stores() {
        return supplier.stores();
      }
    };
  }

  @Override
  public <K, V, W> WrappedFixedKeyProcessorSupplier<K, V, W> wrapFixedKeyProcessorSupplier(
      String name, FixedKeyProcessorSupplier<K, V, W> supplier) {
    return new WrappedFixedKeyProcessorSupplier<>() {
      @Override
      public FixedKeyProcessor<K, V, W> get() {
        return new ContextFixedKeyProcessor<>(
            supplier.get(), new StreamsStep(propagator, supplier));
      }

      @Override
      public @Nullable Set<StoreBuilder<?>> stores() {
        return supplier.stores();
      }
    };
  }

  private record ContextProcessor<K, V, L, W>(Processor<K, V, L, W> processor, StreamsStep step)
      implements Processor<K, V, L, W> {
    @Override
    public void init(ProcessorContext<L, W> context) {
      step.init(context);
      processor.init(context);
    }

    @Override
    public void process(Record<K, V> record) {
      step.process(
          record.headers(), record.key(), record.timestamp(), () -> processor.process(record));
    }

    @Override
    public void close() {
      processor.close();
    }
  }

  private record ContextFixedKeyProcessor<K, V, W>(
      FixedKeyProcessor<K, V, W> processor, StreamsStep step)
      implements FixedKeyProcessor<K, V, W> {
    @Override
    public void init(FixedKeyProcessorContext<K, W> context) {
      step.init(context);
      processor.init(context);
    }

    @Override
    public void process(FixedKeyRecord<K, V> record) {
      step.process(
          record.headers(), record.key(), record.timestamp(), () -> processor.process(record));
    }

    @Override
    public void close() {
      processor.close();
    }
  }
}
