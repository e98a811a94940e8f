package dev.throughline.rabbitmq;

import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.Envelope;
import com.rabbitmq.client.GetResponse;
import com.rabbitmq.client.MessageProperties;
import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads and writes the id of an AMQP message, for the collector and the channel wrapper alike. */
final class Messages {
  private static final String TRANSPORT = "rabbitmq";

  private final boolean settingsAreGuessed;
  private volatile Propagator<Map<String, Object>> propagator;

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
    }
  }

  /** A copy of the properties with the current id. */
  BasicProperties stamp(@Nullable BasicProperties properties) {
    Map<String, Object> table = new HashMap<>(tableOf(properties));
    propagator.inject(table);
    return (properties == null ? new BasicProperties.Builder() : properties.builder())
        .headers(table)
        .build();
  }

  /** Reads a delivery, whose id is then the same whoever reads these properties next. */
  Hop receive(@Nullable BasicProperties properties, String queue, @Nullable Envelope envelope) {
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
  @Nullable GetResponse fetched(@Nullable GetResponse response) {
    if (response != null) {
      Hop unused = receive(response.getProps(), "", null);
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
        ? propagator.extract(table)
        : TraceContext.empty().call(() -> Trace.callWithId(id, Trace::current));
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
