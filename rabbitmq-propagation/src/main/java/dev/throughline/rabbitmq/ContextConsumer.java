package dev.throughline.rabbitmq;

import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.Consumer;
import com.rabbitmq.client.Envelope;
import com.rabbitmq.client.ShutdownSignalException;
import dev.throughline.Scope;
import dev.throughline.TraceContext;
import dev.throughline.rabbitmq.internal.messages.Handlers;
import java.io.IOException;

/** Runs each delivery in its message's context. The other callbacks belong to no request. */
record ContextConsumer(Consumer consumer, String queue, Messages messages, boolean ofReplies)
    implements Consumer {
  ContextConsumer(Consumer consumer, String queue, Messages messages) {
    this(consumer, queue, messages, false);
  }

  @Override
  public void handleDelivery(String tag, Envelope envelope, BasicProperties properties, byte[] body)
      throws IOException {
    if (ofReplies) {
      try (Scope scope = messages.replied(properties).open()) {
        consumer.handleDelivery(tag, envelope, properties, body);
      }
      return;
    }
    Handlers.run(
        messages.receive(properties, queue, envelope),
        () -> consumer.handleDelivery(tag, envelope, properties, body));
  }

  @Override
  public void handleConsumeOk(String tag) {
    TraceContext.empty().run(() -> consumer.handleConsumeOk(tag));
  }

  @Override
  public void handleCancelOk(String tag) {
    TraceContext.empty().run(() -> consumer.handleCancelOk(tag));
  }

  @Override
  public void handleCancel(String tag) throws IOException {
    try (Scope scope = TraceContext.empty().open()) {
      consumer.handleCancel(tag);
    }
  }

  @Override
  public void handleShutdownSignal(String tag, ShutdownSignalException signal) {
    TraceContext.empty().run(() -> consumer.handleShutdownSignal(tag, signal));
  }

  @Override
  public void handleRecoverOk(String tag) {
    TraceContext.empty().run(() -> consumer.handleRecoverOk(tag));
  }

  @Override
  public String toString() {
    return consumer.toString();
  }
}
