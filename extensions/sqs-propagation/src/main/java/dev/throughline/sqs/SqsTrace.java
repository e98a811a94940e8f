package dev.throughline.sqs;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.MustBeClosed;
import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.TraceConfig;
import java.util.function.Consumer;
import software.amazon.awssdk.services.sqs.model.Message;

/**
 * Enters the context of received SQS messages. The client that received them needs a {@link
 * TraceSqsInterceptor}, or must itself ask for the attributes.
 *
 * @since 0.3.0
 */
public final class SqsTrace {
  private SqsTrace() {}

  /**
   * Enters a message's context, on any thread. A message without a valid id gets a new one, which
   * is the same each time that this message object is opened.
   */
  @MustBeClosed
  public static Scope open(Message message) {
    return hopOf(message, Propagator.of("sqs", Attributes.CARRIER)).open();
  }

  /** As {@link #open(Message)}, with the given settings. */
  @MustBeClosed
  public static Scope open(Message message, TraceConfig config) {
    return hopOf(message, Propagator.of("sqs", Attributes.CARRIER, config)).open();
  }

  /**
   * Calls {@code handler} for each message in that message's context, and restores the thread after
   * each. If the handler throws, the loop ends and the exception passes through.
   */
  public static void forEach(Iterable<Message> messages, Consumer<? super Message> handler) {
    forEach(messages, Propagator.of("sqs", Attributes.CARRIER), handler);
  }

  /** As {@link #forEach(Iterable, Consumer)}, with the given settings. */
  public static void forEach(
      Iterable<Message> messages, TraceConfig config, Consumer<? super Message> handler) {
    forEach(messages, Propagator.of("sqs", Attributes.CARRIER, config), handler);
  }

  private static void forEach(
      Iterable<Message> messages,
      Propagator<Attributes<?>> propagator,
      Consumer<? super Message> handler) {
    requireNonNull(handler, "handler");
    for (Message message : messages) {
      hopOf(message, propagator).run(() -> handler.accept(message));
    }
  }

  private static Hop hopOf(Message message, Propagator<Attributes<?>> propagator) {
    return propagator.receive(
        new Attributes<>(SqsRequests.TYPE, message.messageAttributes()), "ReceiveMessage", message);
  }
}
