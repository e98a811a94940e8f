package dev.throughline.rabbitmq.internal.stream;

import com.rabbitmq.stream.ConfirmationHandler;
import com.rabbitmq.stream.ConfirmationStatus;
import com.rabbitmq.stream.Message;
import com.rabbitmq.stream.Producer;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.diagnostics.Traffic;
import dev.throughline.internal.forwarding.Forwarder;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Sends a copy with the id, and confirms the caller's own message in the sender's context. */
public final class WrappedProducer extends Forwarder {
  private final Producer producer;
  private final StreamMessages messages;

  private WrappedProducer(Producer producer, StreamMessages messages) {
    super(producer);
    Adapters.inUse("rabbitmq", "RabbitStreamTrace.wrap");
    this.producer = producer;
    this.messages = messages;
  }

  /** Returns one that is already wrapped as it is. */
  public static Producer of(Producer producer, StreamMessages messages) {
    return isBehind(producer, WrappedProducer.class)
        ? producer
        : (Producer) new WrappedProducer(producer, messages).implementing(Producer.class);
  }

  @Override
  protected @Nullable Object handle(Method method, @Nullable Object[] args) throws Throwable {
    if (method.getName().equals("send") && args[0] instanceof Message message) {
      Message stamped = messages.stamp(message);
      ConfirmationHandler confirms =
          args[1] instanceof ConfirmationHandler handler
              ? confirming(message, handler, Trace.current())
              : null;
      // Our codec may stamp it again, once for each partition.
      Traffic.runUncounted(() -> producer.send(stamped, confirms));
      return null;
    }
    return forward(method, args);
  }

  private static ConfirmationHandler confirming(
      Message message, ConfirmationHandler handler, TraceContext sender) {
    return status ->
        sender.run(
            () ->
                handler.handle(
                    new ConfirmationStatus(message, status.isConfirmed(), status.getCode())));
  }
}
