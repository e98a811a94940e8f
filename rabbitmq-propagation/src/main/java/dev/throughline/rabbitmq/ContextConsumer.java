package dev.throughline.rabbitmq;

import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.Consumer;
import com.rabbitmq.client.Envelope;
import com.rabbitmq.client.ShutdownSignalException;
import dev.throughline.Hop;
import dev.throughline.Scope;
import dev.throughline.TraceContext;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs each delivery in its message's context. The other callbacks belong to no request. */
record ContextConsumer(Consumer consumer, String queue, Messages messages) implements Consumer {
  private static final Logger log = LoggerFactory.getLogger(RabbitTrace.class);

  @Override
  public void handleDelivery(String tag, Envelope envelope, BasicProperties properties, byte[] body)
      throws IOException {
    Hop hop = messages.receive(properties, queue, envelope);
    hop.call(
        () -> {
          try {
            consumer.handleDelivery(tag, envelope, properties, body);
            return this;
          } catch (Throwable e) {
            // The client reports it too, but after our scope has closed, and so without the id.
            // The consumer may have left a scope of another id open.
            hop.context().run(() -> log.error("The consumer of a RabbitMQ message threw", e));
            throw e;
          }
        });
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
