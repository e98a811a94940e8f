package dev.throughline.rabbitmq;

import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.Envelope;
import com.rabbitmq.client.GetResponse;
import com.rabbitmq.client.MessageProperties;
import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceConfig.OnMissingId;
import dev.throughline.TraceContext;
import dev.throughline.internal.diagnostics.Counted;
import dev.throughline.internal.diagnostics.Traffic;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and writes the id of an AMQP message, for the collector and the channel wrapper alike. */
final class Messages {
  private static final String TRANSPORT = "rabbitmq";

  private final boolean settingsAreGuessed;
  private volatile Propagator<Map<String, Object>> propagator;
  private volatile boolean hasGivenWay;

  Messages() {
    propagator = Propagator.of(TRANSPORT, TableCarrier.INSTANCE);
    settingsAreGuessed = true;
  }

  Messages(TraceConfig config) {
    propagator = Propagator.of(TRANSPORT, TableCarrier.INSTANCE, config);
    settingsAreGuessed = false;
  }

  boolean settingsAreGuessed() {
    return settingsAreGuessed;
  }

  /** A wrapper without settings of its own takes those of the factory, once the two meet. */
  void giveWayTo(Messages installed) {
    if (settingsAreGuessed) {
      propagator = installed.propagator;
      hasGivenWay = true;
    }
  }

  /** The default exchange routes by the queue's name. */
  boolean excludes(@Nullable String exchange, @Nullable String routingKey) {
    String destination = "".equals(exchange) ? routingKey : exchange;
    return destination != null && propagator.config().excludes(destination);
  }

  /** A wrapped channel's copy. Once it knows of a collector, it leaves the count to that. */
  BasicProperties stampInWrapper(@Nullable BasicProperties given) {
    if (hasGivenWay) {
      return new StampedProperties(Traffic.uncounted(() -> stamp(given)), given, this, false, null);
    }
    BasicProperties stamped = stamp(given, given);
    return new StampedProperties(
        stamped, given, this, true, needsId(given) ? propagator.idOf(tableOf(stamped)) : null);
  }

  /** A copy with the current id, which is counted unless a wrapper has counted {@code original}. */
  BasicProperties stamp(@Nullable BasicProperties properties, @Nullable BasicProperties original) {
    if (!(original instanceof StampedProperties earlier && earlier.isCounted)) {
      return stamp(properties);
    }
    String madeId = earlier.madeId;
    if (madeId == null || !needsId(properties)) {
      return Traffic.uncounted(() -> stamp(properties));
    }
    return propagator.config().onMissingId() == OnMissingId.FAIL
        ? stamp(properties)
        : Traffic.uncounted(() -> Trace.callWithId(madeId, () -> stamp(properties)));
  }

  private boolean needsId(@Nullable BasicProperties properties) {
    Map<String, Object> table = tableOf(properties);
    return Trace.currentId() == null
        && propagator.idOf(table) == null
        && Stream.concat(
                propagator.config().alsoRead().stream(), propagator.config().alsoWrite().stream())
            .allMatch(name -> TableCarrier.INSTANCE.get(table, name) == null);
  }

  private BasicProperties stamp(@Nullable BasicProperties properties) {
    Map<String, Object> table = new HashMap<>(tableOf(properties));
    propagator.inject(table);
    return (properties == null ? new BasicProperties.Builder() : properties.builder())
        .headers(table)
        .build();
  }

  /** Reads a delivery, whose id is then the same whoever reads these properties next. */
  Hop receive(@Nullable BasicProperties properties, String queue, @Nullable Envelope envelope) {
    return properties == null || isShared(properties) || Counted.add(properties)
        ? read(properties, queue, envelope)
        : Traffic.uncounted(() -> read(properties, queue, envelope));
  }

  /** The operation is the hop's alone, since a warning must name a real queue or none. */
  Hop receiveFromUnknownQueue(
      @Nullable BasicProperties properties, String operation, @Nullable Envelope envelope) {
    // The default exchange routes by the queue's name.
    String queue =
        envelope != null && "".equals(envelope.getExchange()) ? envelope.getRoutingKey() : "";
    Hop unused = receive(properties, Objects.toString(queue, ""), null);
    return Traffic.uncounted(() -> read(properties, operation, envelope));
  }

  private Hop read(
      @Nullable BasicProperties properties, String queue, @Nullable Envelope envelope) {
    Hop hop =
        properties == null || isShared(properties)
            ? propagator.receive(tableOf(properties), queue)
            : propagator.receive(tableOf(properties), queue, properties);
    if (envelope != null && hop.isHeard()) {
      hop.detail("exchange", envelope.getExchange());
      hop.detail("routingKey", envelope.getRoutingKey());
      hop.detail("redelivered", envelope.isRedeliver());
    }
    return hop;
  }

  Hop receive(Map<String, Object> table, String queue) {
    return propagator.receive(table, queue);
  }

  /** Reads a fetched message now, for a later {@code open} that does not have our settings. */
  @Nullable GetResponse fetched(@Nullable GetResponse response, @Nullable String queue) {
    if (response != null) {
      Hop unused = receive(response.getProps(), Objects.toString(queue, ""), null);
    }
    return response;
  }

  /** The context of a message that came back to us. It is our own, so it is no hop. */
  TraceContext returned(@Nullable BasicProperties properties) {
    Map<String, Object> table = tableOf(properties);
    String id = propagator.idOf(table);
    if (id == null) {
      return TraceContext.empty();
    }
    return propagator.config().trustInbound()
        ? Traffic.uncounted(() -> propagator.extract(table))
        : TraceContext.empty().call(() -> Trace.callWithId(id, Trace::current));
  }

  /** A reply's context. A new id would not be the caller's, so it has none instead. */
  TraceContext replied(@Nullable BasicProperties properties) {
    return propagator.config().trustInbound() ? returned(properties) : TraceContext.empty();
  }

  private static Map<String, Object> tableOf(@Nullable BasicProperties properties) {
    Map<String, Object> table = properties == null ? null : properties.getHeaders();
    return table == null ? Map.of() : table;
  }

  /** The client's constants stand for no one delivery, and would keep one made-up id for ever. */
  @SuppressWarnings("ReferenceEquality")
  private static boolean isShared(BasicProperties properties) {
    return properties == MessageProperties.MINIMAL_BASIC
        || properties == MessageProperties.MINIMAL_PERSISTENT_BASIC
        || properties == MessageProperties.BASIC
        || properties == MessageProperties.PERSISTENT_BASIC
        || properties == MessageProperties.TEXT_PLAIN
        || properties == MessageProperties.PERSISTENT_TEXT_PLAIN;
  }
}
