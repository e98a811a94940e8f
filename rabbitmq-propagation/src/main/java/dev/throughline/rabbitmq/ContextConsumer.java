package dev.throughline.rabbitmq;

import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.Consumer;
import com.rabbitmq.client.Envelope;
import com.rabbitmq.client.ShutdownSignalException;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs each delivery in its message's context. The other callbacks belong to no request. */
record ContextConsumer(Consumer consumer, String queue, Messages messages) implements Consumer {
  private static final Logger log = LoggerFactory.getLogger(RabbitTrace.class);

  @Override
  public void handleDelivery(String tag, Envelope envelope, BasicProperties properties, byte[] body)
      throws IOException {
    messages
        .receive(properties, queue, envelope)
        .call(
            () -> {
              try {
                consumer.handleDelivery(tag, envelope, properties, body);
                return this;
              } catch (Throwable e) {
                // The client reports it too, but after our scope has closed, and so without the id.
                log.error("The consumer of a RabbitMQ message threw", e);
                throw e;
              }
            });
  }

  @Override
  public void handleConsumeOk(String tag) {
    consumer.handleConsumeOk(tag);
  }

  @Override
  public void handleCancelOk(String tag) {
    consumer.handleCancelOk(tag);
  }

  @Override
  public void handleCancel(String tag) throws IOException {
    consumer.handleCancel(tag);
  }

  @Override
  public void handleShutdownSignal(String tag, ShutdownSignalException signal) {
    consumer.handleShutdownSignal(tag, signal);
  }

  @Override
  public void handleRecoverOk(String tag) {
    consumer.handleRecoverOk(tag);
  }

  @Override
  public String toString() {
    return consumer.toString();
  }
}
