package dev.throughline.kafka.internal.streams;

import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.warnings.Warnings;
import dev.throughline.kafka.internal.foreign.RecordContext;
import dev.throughline.kafka.internal.streams.InHand.Origin;
import java.util.function.Consumer;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the context of one Streams processor.
 *
 * <p>Processors call one another, so the caller's context is usually right. But a cache or a buffer
 * also lets an earlier record go while a later one is being processed; Streams then reports the
 * earlier record's place in its topic. And joins and windows emit results whose headers they never
 * kept; those get no id.
 */
public final class StreamsStep {
  private static final ThreadLocal<@Nullable InHand> CALLER = new ThreadLocal<>();

  private final Propagator<Headers> propagator;
  private final Operator operator;
  private @Nullable ProcessingContext streams;
  private boolean warned;

  public StreamsStep(Propagator<Headers> propagator, Operator operator) {
    this.propagator = propagator;
    this.operator = operator;
    warned = operator == Operator.UNKNOWN;
  }

  public void init(ProcessingContext streams) {
    this.streams = streams;
  }

  /** Runs {@code processor}, with these headers or with a copy that lacks another request's id. */
  public void process(
      Headers headers, @Nullable Object key, long timestamp, Consumer<Headers> processor) {
    InHand caller = CALLER.get();
    Origin origin = originOf(headers);
    boolean continues = caller != null && caller.origin().leadsTo(origin);
    if (operator.endsIds()
        || (caller != null && continues && caller.disowns(origin, key, timestamp, streamTime()))) {
      processWithoutId(headers, key, timestamp, processor);
    } else if (caller != null && continues) {
      // Otherwise the thread's, since a processor may forward from inside a scope of its own.
      TraceContext context =
          caller.operator().runsCodeForOthers() ? caller.context() : Trace.current();
      run(new InHand(operator, origin, key, timestamp, context), headers, processor);
    } else {
      Hop hop = propagator.receive(headers, origin.topic());
      if (hop.isHeard()) {
        hop.detail("partition", origin.partition());
        hop.detail("offset", origin.offset());
      }
      hop.run(
          () ->
              run(new InHand(operator, origin, key, timestamp, hop.context()), headers, processor));
    }
  }

  private void run(InHand record, Headers headers, Consumer<Headers> processor) {
    InHand caller = CALLER.get();
    CALLER.set(record);
    try {
      (operator.runsCodeForOthers() ? TraceContext.empty() : record.context())
          .run(() -> processor.accept(headers));
    } finally {
      CALLER.set(caller);
    }
  }

  private void processWithoutId(
      Headers headers, @Nullable Object key, long timestamp, Consumer<Headers> processor) {
    if (!warned) {
      warned = true;
      Warnings.warn(
          "Kafka Streams keeps no headers for the results that a join or a window emits later, so"
              + " they have no id. To keep it, put the id in the value and call Trace.open(id)",
          null);
    }
    Headers copy = ForeignIds.copyOf(headers);
    ForeignIds.removeFrom(copy, propagator);
    RecordContext.setHeaders(streams, copy);
    run(
        new InHand(operator, originOf(copy), key, timestamp, TraceContext.empty()),
        copy,
        processor);
  }

  private long streamTime() {
    return streams == null ? Long.MIN_VALUE : streams.currentStreamTimeMs();
  }

  private Origin originOf(Headers headers) {
    RecordMetadata place = streams == null ? null : streams.recordMetadata().orElse(null);
    String id = propagator.idOf(headers);
    return place == null || place.topic() == null
        ? new Origin("punctuation", -1, -1, id)
        : new Origin(place.topic(), place.partition(), place.offset(), id);
  }
}
