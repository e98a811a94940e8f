package dev.throughline.rabbitmq.internal.stream;

import com.rabbitmq.stream.Message;
import com.rabbitmq.stream.MessageHandler;
import com.rabbitmq.stream.amqp.Symbol;
import com.rabbitmq.stream.amqp.UnsignedByte;
import com.rabbitmq.stream.amqp.UnsignedInteger;
import com.rabbitmq.stream.amqp.UnsignedLong;
import com.rabbitmq.stream.amqp.UnsignedShort;
import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.internal.diagnostics.Traffic;
import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.warnings.Warnings;
import dev.throughline.rabbitmq.internal.messages.Sections;
import dev.throughline.rabbitmq.internal.messages.SectionsCarrier;
import org.jspecify.annotations.Nullable;

/** Reads and writes the id of a stream's message, for the hooks and the wrapped producer alike. */
public final class StreamMessages {
  private final Propagator<Sections> propagator;
  private final FanOuts fanOuts = new FanOuts();

  /** Takes null for the process's settings. */
  public StreamMessages(@Nullable TraceConfig config) {
    propagator = SectionsCarrier.propagator(config, StreamMessages::plain);
  }

  Hop receive(MessageHandler.Context context, Message message) {
    Hop hop = propagator.receive(sectionsOf(message), context.stream());
    if (hop.isHeard()) {
      hop.detail("offset", context.offset());
    }
    return hop;
  }

  /** A copy with the current id; or, with a warning, the message itself if it cannot be copied. */
  Message stamp(Message message) {
    FanOuts.Send send = fanOuts.sendOf(message);
    if ((send != null && propagator.config().excludes(send.stream))
        || !NativeMessages.canBeStamped(message)) {
      return message;
    }
    try {
      boolean isNative = NativeMessages.isOne(message);
      // A native message remembers what its getters first returned, and would then show no more.
      Sections given = sectionsOf(isNative ? message.copy() : message);
      Sections stamped = given.copy();
      inject(send, stamped);
      return isNative
          ? NativeMessages.copy(message, given, stamped)
          : new StampedMessage(message, stamped);
    } catch (Name.Missing | RuntimeException | LinkageError e) {
      Warnings.warn("A stream's message could not be copied, and was sent without the id", e);
      return message;
    }
  }

  /** Told of each message, and each partition's copy of it, before it is stamped. */
  void publishing(String stream, Message message) {
    fanOuts.publishing(stream, message);
  }

  private void inject(FanOuts.@Nullable Send send, Sections sections) {
    if (send == null) {
      propagator.inject(sections);
    } else if (send.id == null) {
      propagator.inject(sections);
      send.id = propagator.idOf(sections);
    } else if (Trace.currentId() != null) {
      Traffic.runUncounted(() -> propagator.inject(sections));
    } else {
      Trace.runWithId(send.id, () -> Traffic.runUncounted(() -> propagator.inject(sections)));
    }
  }

  private static Sections sectionsOf(Message message) {
    return Sections.of(message.getMessageAnnotations(), message.getApplicationProperties());
  }

  private static Object plain(Object value) {
    boolean isText =
        value instanceof Symbol
            || value instanceof UnsignedByte
            || value instanceof UnsignedShort
            || value instanceof UnsignedInteger
            || value instanceof UnsignedLong;
    return isText ? value.toString() : value;
  }
}
