package dev.throughline.rabbitmq.internal.stream;

import com.rabbitmq.stream.Message;
import com.rabbitmq.stream.MessageHandler;
import com.rabbitmq.stream.ObservationCollector;
import dev.throughline.rabbitmq.internal.messages.Handlers;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The stream client's one hook into every consumer, shared with another collector. Publishing is
 * {@link StampingCodec}'s.
 *
 * @param <T> what the other collector keeps for each message
 */
public final class StreamCollector<T> implements ObservationCollector<T> {
  private final AtomicBoolean hasPublished = new AtomicBoolean();
  private final StreamMessages messages;
  private final ObservationCollector<T> other;
  private final Runnable firstPublish;

  /** Takes the place of {@code other} if that is an earlier one of ours. */
  public StreamCollector(
      StreamMessages messages, ObservationCollector<T> other, Runnable firstPublish) {
    this.messages = messages;
    this.other = other instanceof StreamCollector<T> ours ? ours.other : other;
    this.firstPublish = firstPublish;
  }

  @Override
  public MessageHandler subscribe(MessageHandler handler) {
    MessageHandler observed = other.subscribe(handler);
    return (context, message) ->
        Handlers.run(messages.receive(context, message), () -> observed.handle(context, message));
  }

  @Override
  public @Nullable T prePublish(String stream, Message message) {
    if (!hasPublished.get() && !hasPublished.getAndSet(true)) {
      firstPublish.run();
    }
    messages.publishing(stream, message);
    return other.prePublish(stream, message);
  }

  @Override
  public void published(T context, Message message) {
    other.published(context, message);
  }

  /** Unless this is true, a super stream's confirms are of copies of the caller's message. */
  @Override
  public boolean isNoop() {
    return other.isNoop();
  }
}
