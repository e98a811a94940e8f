package dev.throughline.kafka.internal.streams;

import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.TraceContext;
import dev.throughline.internal.diagnostics.Traffic;
import dev.throughline.internal.warnings.Warnings;
import dev.throughline.kafka.internal.streams.InHand.Origin;
import java.util.Set;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.processor.ConnectedStoreProvider;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the context of one Streams processor.
 *
 * <p>Processors call one another, so the caller's context is usually right. But a cache or a buffer
 * also lets an earlier record go while a later one is being processed; Streams then reports the
 * earlier record's place in its topic. And joins and windows emit results whose headers they never
 * kept; those get no id.
 *
 * <p>Such a result's headers are its own copy, and we take our own out of them in place. Streams'
 * caches, exception handlers and dead letters share that object, so nothing else has to change.
 */
public final class StreamsStep {
  private final Propagator<Headers> propagator;
  private final ConnectedStoreProvider supplier;
  private final Operator operator;
  private @Nullable ProcessingContext streams;
  private SessionIds sessions = new SessionIds();
  private Inputs inputs = new Inputs();
  private boolean losesHeaders;
  private boolean warned;

  public StreamsStep(Propagator<Headers> propagator, ConnectedStoreProvider supplier) {
    this.propagator = propagator;
    this.supplier = supplier;
    operator = Operator.of(supplier);
    warned = operator == Operator.UNKNOWN;
  }

  public void init(ProcessingContext streams) {
    this.streams = streams;
    sessions = SessionIds.of(streams);
    inputs = Inputs.startedBy(streams);
    Set<StoreBuilder<?>> stores = operator == Operator.WINDOWS ? supplier.stores() : null;
    losesHeaders =
        stores != null && stores.stream().anyMatch(store -> sessions.watch(streams, store.name()));
  }

  /** Runs {@code processor} in the context of the record that has these parts. */
  public void process(Headers headers, @Nullable Object key, long timestamp, Runnable processor) {
    Running caller = Running.innermost();
    Origin origin = originOf(headers);
    boolean continues = caller != null && caller.record.origin().leadsTo(origin);
    // The row in hand is not a result: the table's other readers get the same headers after us.
    Header[] lent = operator == Operator.FOREIGN_KEY_UPDATE ? headers.toArray() : null;
    boolean isInput = caller == null && inputs.advanceTo(origin.topic(), origin.offset());
    Hop hop = null;
    TraceContext context;
    if (operator.endsIds()
        || (caller != null
            && continues
            && caller.record.disowns(origin, key, timestamp, streamTime()))) {
      if (isInput) {
        countUnnamed(headers);
      }
      context = TraceContext.empty();
      origin = removeId(headers);
    } else if (caller != null && continues) {
      context = caller.passedOn();
    } else {
      if (key instanceof Windowed<?> && !headers.iterator().hasNext()) {
        origin = restoreId(origin, headers);
      }
      hop = receive(origin, headers, isInput);
      context = hop.context();
    }
    if (losesHeaders || context.id() == null) {
      sessions.remember(origin, context);
    }

    Running call = new Running(new InHand(operator, origin, key, timestamp, context));
    try {
      if (hop == null) {
        call.run(processor);
      } else {
        hop.run(() -> call.run(processor));
      }
    } catch (Throwable e) {
      if (caller != null) {
        caller.calleeFailed(call);
      }
      throw e;
    } finally {
      if (lent != null) {
        ForeignIds.putBack(lent, headers);
      }
    }
  }

  private Hop receive(Origin origin, Headers headers, boolean isInput) {
    boolean isNamed = isInput && !isStreamsOwn(origin.topic());
    if (isInput && !isNamed) {
      countUnnamed(headers);
    }
    Hop hop =
        isNamed
            ? propagator.receive(headers, origin.topic())
            : Traffic.uncounted(() -> propagator.receive(headers, origin.topic()));
    if (hop.isHeard()) {
      hop.detail("partition", origin.partition());
      hop.detail("offset", origin.offset());
    }
    return hop;
  }

  private void countUnnamed(Headers headers) {
    TraceContext unused = propagator.extract(headers);
  }

  /** Only Streams writes to these, so nobody can be told to add an id there. */
  private boolean isStreamsOwn(String topic) {
    return (topic.endsWith("-repartition") || topic.endsWith("-topic"))
        && streams != null
        && topic.startsWith(streams.applicationId() + "-");
  }

  private Origin removeId(Headers headers) {
    if (!warned) {
      warned = true;
      Warnings.warn(
          "Kafka Streams keeps no headers for the results that a join or a window emits later, so"
              + " they have no id. To keep it, put the id in the value and call Trace.open(id)",
          null);
    }
    ForeignIds.removeFrom(headers, propagator);
    return originOf(headers);
  }

  private Origin restoreId(Origin origin, Headers headers) {
    TraceContext known = sessions.at(origin);
    if (known.id() == null) {
      return origin;
    }
    Traffic.runUncounted(() -> propagator.inject(known, headers));
    return originOf(headers);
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
