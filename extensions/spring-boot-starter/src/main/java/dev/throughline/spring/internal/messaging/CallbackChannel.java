package dev.throughline.spring.internal.messaging;

import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Return;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.rabbitmq.RabbitTrace;
import dev.throughline.spring.internal.foreign.MessagingNames;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.concurrent.ExecutorService;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.amqp.rabbit.connection.PendingConfirm;
import org.springframework.amqp.rabbit.connection.PublisherCallbackChannelImpl;

/** Runs a template's return and confirm callbacks in the context of the message's sender. */
final class CallbackChannel extends PublisherCallbackChannelImpl {
  /** An entry lasts as long as Spring waits for that confirm. */
  private static final Map<PendingConfirm, TraceContext> SENDERS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private CallbackChannel(Channel channel, ExecutorService executor) {
    super(channel, executor);
  }

  /** A channel factory of the application's own stays. */
  static void addTo(CachingConnectionFactory connections) {
    MessagingNames.RABBIT_CHANNELS.ifSet(
        connections,
        Object.class,
        own -> {
          if (own.getClass() == PublisherCallbackChannelImpl.factory().getClass()) {
            connections.setPublisherChannelFactory(CallbackChannel::new);
          }
        });
  }

  @Override
  public void addListener(Listener template) {
    super.addListener(new Callbacks(template));
  }

  @Override
  public void addPendingConfirm(Listener template, long sequence, PendingConfirm confirm) {
    SENDERS.put(confirm, Trace.current());
    super.addPendingConfirm(new Callbacks(template), sequence, confirm);
  }

  @Override
  public int getPendingConfirmsCount(Listener template) {
    return super.getPendingConfirmsCount(new Callbacks(template));
  }

  @Override
  public Collection<PendingConfirm> expire(Listener template, long cutoffTime) {
    return super.expire(new Callbacks(template), cutoffTime);
  }

  /** Two of these are equal if their templates are, which is how the channel finds one again. */
  private record Callbacks(Listener template) implements Listener {
    @Override
    public void handleConfirm(PendingConfirm confirm, boolean ack) {
      Objects.requireNonNullElse(SENDERS.remove(confirm), TraceContext.empty())
          .run(() -> template.handleConfirm(confirm, ack));
    }

    @Override
    public void handleReturn(Return returned) {
      try (Scope scope = RabbitTrace.openReturned(returned.getProperties())) {
        template.handleReturn(returned);
      }
    }

    @Override
    public void revoke(Channel channel) {
      template.revoke(channel);
    }

    @Override
    public String getUUID() {
      return template.getUUID();
    }

    @Override
    public boolean isConfirmListener() {
      return template.isConfirmListener();
    }

    @Override
    public boolean isReturnListener() {
      return template.isReturnListener();
    }
  }
}
