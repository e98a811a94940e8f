package dev.throughline.kafka;

import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceKey;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the context of one Streams processor.
 *
 * <p>Processors call one another, so the thread usually has the right context already. But a cache
 * or a buffer also lets an earlier record go while a later one is being processed. Streams then
 * reports the earlier record's place in its topic, which tells the two cases apart.
 */
final class StreamsStep {
  private static final TraceKey<Input> INPUT = TraceKey.named("Kafka Streams input");

  /** The record that began the current context, and the id in its header, if any. */
  private record Input(String topic, int partition, long offset, @Nullable String id) {
    boolean leadsTo(Input next) {
      return offset == next.offset
          && partition == next.partition
          && topic.equals(next.topic)
          && (next.id == null || next.id.equals(id));
    }
  }

  private final Propagator<Headers> propagator;
  private @Nullable ProcessingContext context;

  StreamsStep(Propagator<Headers> propagator) {
    this.propagator = propagator;
  }

  void init(ProcessingContext context) {
    this.context = context;
  }

  void process(Headers headers, Runnable processor) {
    Input input = inputOf(headers);
    Input enclosing = Trace.get(INPUT);
    if (enclosing != null && enclosing.leadsTo(input)) {
      processor.run();
      return;
    }
    Hop hop = propagator.receive(headers, input.topic());
    if (hop.isHeard()) {
      hop.detail("partition", input.partition());
      hop.detail("offset", input.offset());
    }
    hop.run(
        () -> {
          Trace.put(INPUT, input);
          processor.run();
        });
  }

  private Input inputOf(Headers headers) {
    RecordMetadata place = context == null ? null : context.recordMetadata().orElse(null);
    String id = propagator.idOf(headers);
    return place == null || place.topic() == null
        ? new Input("punctuation", -1, -1, id)
        : new Input(place.topic(), place.partition(), place.offset(), id);
  }
}
