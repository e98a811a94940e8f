package dev.throughline.jms.internal;

import static java.util.Objects.requireNonNull;

import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.internal.diagnostics.Traffic;
import dev.throughline.jms.internal.PropertyCarrier.View;
import jakarta.jms.Destination;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Queue;
import jakarta.jms.Topic;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads and writes messages with one set of settings. */
public final class Messages {
  private static final PropertyCarrier CARRIER = new PropertyCarrier();

  /** Wrappers may stand on both sides of a pool. The first to see a message deals with it. */
  private static final ThreadLocal<@Nullable Message> HANDLING = new ThreadLocal<>();

  private final Propagator<View> propagator;

  /** Follows the process's defaults if {@code config} is null. */
  public Messages(@Nullable TraceConfig config) {
    propagator =
        config == null ? Propagator.of("jms", CARRIER) : Propagator.of("jms", CARRIER, config);
  }

  /** Returns the hop of a received message, which is not counted again inside its listener. */
  public Hop receive(Message message) {
    requireNonNull(message, "message");
    return isBeingHandled(message) ? Traffic.uncounted(() -> read(message)) : read(message);
  }

  /** Runs a listener in the context of its message. */
  public <E extends Exception> void handle(Message message, Trace.Work<Boolean, E> listener)
      throws E {
    if (isBeingHandled(message)) {
      listener.call();
      return;
    }
    Hop hop = read(message);
    Message outer = HANDLING.get();
    HANDLING.set(message);
    try {
      hop.call(listener);
    } finally {
      HANDLING.set(outer);
    }
  }

  void stamp(View view, @Nullable Destination destination) {
    try {
      Stamps.takeBack(view.message);
    } catch (JMSException | RuntimeException e) {
      PropertyCarrier.warnOfReadOnly();
    }
    if (!propagator.config().excludes(nameOf(destination))) {
      propagator.inject(view);
      Stamps.remember(view.message, view.writes);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean isBeingHandled(Message message) {
    return HANDLING.get() == message;
  }

  private Hop read(Message message) {
    String source;
    try {
      source = nameOf(message.getJMSDestination());
    } catch (JMSException | RuntimeException e) {
      source = ""; // It only labels the hop.
    }
    return propagator.receive(new View(message, null), source, message);
  }

  private static String nameOf(@Nullable Destination destination) {
    try {
      if (destination instanceof Queue queue && queue.getQueueName() != null) {
        return queue.getQueueName();
      }
      return destination instanceof Topic topic ? Objects.toString(topic.getTopicName(), "") : "";
    } catch (JMSException e) {
      return String.valueOf(destination);
    }
  }
}
