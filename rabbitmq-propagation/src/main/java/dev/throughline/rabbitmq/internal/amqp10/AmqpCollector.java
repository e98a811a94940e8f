package dev.throughline.rabbitmq.internal.amqp10;

import com.rabbitmq.client.amqp.Consumer.MessageHandler;
import com.rabbitmq.client.amqp.Message;
import com.rabbitmq.client.amqp.ObservationCollector;
import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.warnings.Warnings;
import dev.throughline.rabbitmq.internal.foreign.RabbitNames;
import dev.throughline.rabbitmq.internal.messages.Handlers;
import dev.throughline.rabbitmq.internal.messages.Sections;
import dev.throughline.rabbitmq.internal.messages.SectionsCarrier;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The AMQP 1.0 client's one hook into every publish and consumer, shared with another collector.
 */
public final class AmqpCollector implements ObservationCollector {
  private static final Pattern ADDRESS = Pattern.compile("/(?:queues|exchanges)/+([^/]+)");

  private final Propagator<Sections> propagator;
  private final @Nullable ObservationCollector other;

  /** Takes null for the process's settings, or for no other collector. */
  public AmqpCollector(@Nullable TraceConfig config, @Nullable ObservationCollector other) {
    Adapters.inUse("rabbitmq", "RabbitAmqpTrace.install");
    this.propagator =
        SectionsCarrier.propagator(
            config, value -> RabbitNames.VALUES.works() ? MessageCopies.plain(value) : value);
    this.other = other instanceof AmqpCollector ours ? ours.other : other;
  }

  // The other collector writes first, so that we add to its baggage and it cannot replace ours.
  @Override
  public <T> T publish(
      String exchange,
      String key,
      Message message,
      ConnectionInfo peer,
      Function<Message, T> call) {
    Function<Message, T> send =
        isExcluded(exchange, key, message) ? call : given -> call.apply(stamp(given));
    return other == null ? send.apply(message) : other.publish(exchange, key, message, peer, send);
  }

  private boolean isExcluded(@Nullable String exchange, @Nullable String key, Message message) {
    TraceConfig config = propagator.config();
    if (config.exclude().isEmpty()) {
      return false;
    }
    String named = exchange == null || exchange.isEmpty() ? key : exchange;
    String destination = named == null || named.isEmpty() ? destinationIn(message.to()) : named;
    return destination != null && config.excludes(destination);
  }

  /** A publisher without a destination follows each message's own address. */
  private static @Nullable String destinationIn(@Nullable String address) {
    Matcher parts = ADDRESS.matcher(Objects.toString(address, ""));
    try {
      return parts.lookingAt()
          ? URLDecoder.decode(parts.group(1).replace("+", "%2B"), StandardCharsets.UTF_8)
          : null;
    } catch (IllegalArgumentException notEncoded) {
      return parts.group(1);
    }
  }

  @Override
  public MessageHandler subscribe(@Nullable String queue, MessageHandler handler) {
    MessageHandler observed = other == null ? handler : other.subscribe(queue, handler);
    if (SpringBatches.areMadeBy(handler)) {
      return observed;
    }
    // Direct reply-to has no queue.
    String operation = Objects.toString(queue, "");
    boolean responds = ResponderContext.isNeededBy(handler);
    return (context, message) -> {
      Hop hop = receive(message, operation);
      var given = responds ? ResponderContext.around(context, hop) : context;
      Handlers.run(hop, () -> observed.handle(given, message));
    };
  }

  private Hop receive(Message message, String queue) {
    Sections sections = sectionsOf(message);
    Hop hop = propagator.receive(sections, queue);
    if (hop.isHeard()) {
      hop.detail("exchange", sections.annotations().get("x-exchange"));
      hop.detail("routingKey", sections.annotations().get("x-routing-key"));
    }
    return hop;
  }

  private Message stamp(Message message) {
    if (!RabbitNames.COPIES.works() || !RabbitNames.MESSAGE.isClassOf(message)) {
      return message;
    }
    try {
      Sections sections = sectionsOf(message);
      propagator.inject(sections);
      return MessageCopies.of(message, sections);
    } catch (LinkageError e) {
      RabbitNames.SHADED_MESSAGE.failed(e);
      return message;
    } catch (Exception e) {
      Warnings.warn("An AMQP 1.0 message could not be copied, and was sent without the id", e);
      return message;
    }
  }

  private static Sections sectionsOf(Message message) {
    Sections sections = new Sections(new LinkedHashMap<>(), new LinkedHashMap<>());
    message.forEachAnnotation(sections.annotations()::put);
    message.forEachProperty(sections.properties()::put);
    return sections;
  }
}
