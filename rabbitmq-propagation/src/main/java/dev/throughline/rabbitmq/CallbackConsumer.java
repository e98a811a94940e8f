package dev.throughline.rabbitmq;

import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.CancelCallback;
import com.rabbitmq.client.Consumer;
import com.rabbitmq.client.ConsumerShutdownSignalCallback;
import com.rabbitmq.client.DeliverCallback;
import com.rabbitmq.client.Delivery;
import com.rabbitmq.client.Envelope;
import com.rabbitmq.client.ShutdownSignalException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The callbacks of a {@code basicConsume} as one consumer, as the client itself would join them.
 */
record CallbackConsumer(
    DeliverCallback deliver,
    @Nullable CancelCallback cancel,
    @Nullable ConsumerShutdownSignalCallback shutdown)
    implements Consumer {

  @Override
  public void handleDelivery(String tag, Envelope envelope, BasicProperties properties, byte[] body)
      throws IOException {
    deliver.handle(tag, new Delivery(envelope, properties, body));
  }

  @Override
  public void handleCancel(String tag) throws IOException {
    if (cancel != null) {
      cancel.handle(tag);
    }
  }

  @Override
  public void handleShutdownSignal(String tag, ShutdownSignalException signal) {
    if (shutdown != null) {
      shutdown.handleShutdownSignal(tag, signal);
    }
  }

  @Override
  public void handleConsumeOk(String tag) {}

  @Override
  public void handleCancelOk(String tag) {}

  @Override
  public void handleRecoverOk(String tag) {}
}
