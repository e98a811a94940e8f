package org.apache.kafka.streams.kstream.future;

import java.util.Set;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** An operator that Streams might add. It emits a key's last value under the new one's headers. */
@SuppressWarnings("JavaLangClash") // Kafka's Record.
public final class OneBehind implements ProcessorSupplier<String, String, String, String> {
  private final StoreBuilder<?> store =
      Stores.keyValueStoreBuilder(
          Stores.inMemoryKeyValueStore("last"), Serdes.String(), Serdes.String());

  @Override
  public Set<StoreBuilder<?>> stores() {
    return Set.of(store);
  }

  @Override
  public Processor<String, String, String, String> get() {
    return new ContextualProcessor<>() {
      @Override
      public void process(Record<String, String> record) {
        KeyValueStore<String, String> last = context().getStateStore("last");
        String earlier = last.get(record.key());
        last.put(record.key(), record.value());
        if (earlier != null) {
          context().forward(record.withValue(earlier));
        }
      }
    };
  }
}
