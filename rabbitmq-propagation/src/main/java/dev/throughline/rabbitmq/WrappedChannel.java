package dev.throughline.rabbitmq;

import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.CancelCallback;
import com.rabbitmq.client.Channel;
import com.rabbitmq.client.Consumer;
import com.rabbitmq.client.ConsumerShutdownSignalCallback;
import com.rabbitmq.client.DeliverCallback;
import com.rabbitmq.client.GetResponse;
import com.rabbitmq.client.Recoverable;
import com.rabbitmq.client.RecoverableChannel;
import com.rabbitmq.client.Return;
import com.rabbitmq.client.ReturnCallback;
import com.rabbitmq.client.ReturnListener;
import dev.throughline.Scope;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.forwarding.Forwarder;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A channel that writes the id, and gives consumers and return listeners their contexts. */
final class WrappedChannel extends Forwarder {
  private final Channel channel;
  private final Messages messages;

  private WrappedChannel(Channel channel, Messages messages) {
    super(channel);
    Adapters.inUse("rabbitmq", "RabbitTrace.wrap");
    this.channel = channel;
    this.messages = messages;
  }

  static Channel of(Channel channel, Messages messages) {
    if (isBehind(channel, WrappedChannel.class)) {
      return channel;
    }
    Class<?>[] types =
        Stream.of(Channel.class, Recoverable.class, RecoverableChannel.class)
            .filter(type -> type.isInstance(channel))
            .toArray(Class<?>[]::new);
    return (Channel) new WrappedChannel(channel, messages).implementing(types);
  }

  @Override
  protected @Nullable Object handle(Method method, @Nullable Object[] args) throws Throwable {
    return switch (method.getName()) {
      case "basicPublish" -> publish(method, args);
      case "basicConsume" -> consume(method, args);
      case "basicGet" -> messages.fetched((GetResponse) forward(method, args), (String) args[0]);
      case "setDefaultConsumer" -> {
        channel.setDefaultConsumer(
            args[0] instanceof Consumer consumer
                ? new ContextConsumer(consumer, "", messages)
                : null);
        yield null;
      }
      case "getDefaultConsumer" -> {
        Consumer consumer = channel.getDefaultConsumer();
        yield consumer instanceof ContextConsumer ours ? ours.consumer() : consumer;
      }
      case "addReturnListener" -> addReturnListener(method, args);
      case "removeReturnListener" ->
          args[0] instanceof ReturnListener listener
              ? channel.removeReturnListener(new ContextReturnListener(listener, messages))
                  || channel.removeReturnListener(listener)
              : forward(method, args);
      default -> forward(method, args);
    };
  }

  private @Nullable Object publish(Method method, @Nullable Object[] args) throws Throwable {
    int index = List.of(method.getParameterTypes()).indexOf(BasicProperties.class);
    if (index >= 0 && !messages.excludes((String) args[0], (String) args[1])) {
      args[index] = messages.stampInWrapper((BasicProperties) args[index]);
    }
    return forward(method, args);
  }

  /** Every overload becomes its twin that takes one consumer, which the collector can recognise. */
  private @Nullable Object consume(Method method, @Nullable Object[] args) throws Throwable {
    List<Class<?>> types = List.of(method.getParameterTypes());
    int index = Math.max(types.indexOf(Consumer.class), types.indexOf(DeliverCallback.class));
    if (index < 0 || args[index] == null) {
      return forward(method, args);
    }
    Consumer consumer =
        types.get(index) == Consumer.class
            ? (Consumer) args[index]
            : new CallbackConsumer(
                (DeliverCallback) args[index],
                argument(CancelCallback.class, types, args),
                argument(ConsumerShutdownSignalCallback.class, types, args));
    Class<?>[] twinTypes = Arrays.copyOf(method.getParameterTypes(), index + 1);
    twinTypes[index] = Consumer.class;
    @Nullable Object[] twinArgs = Arrays.copyOf(args, index + 1);
    twinArgs[index] = new ContextConsumer(consumer, Objects.toString(args[0], ""), messages);
    return forward(Channel.class.getMethod(method.getName(), twinTypes), twinArgs);
  }

  private @Nullable Object addReturnListener(Method method, @Nullable Object[] args)
      throws Throwable {
    if (args[0] == null) {
      return forward(method, args);
    }
    ReturnListener listener =
        method.getParameterTypes()[0] == ReturnCallback.class
            ? listenerFor((ReturnCallback) args[0])
            : (ReturnListener) args[0];
    channel.addReturnListener(new ContextReturnListener(listener, messages));
    return listener;
  }

  private static ReturnListener listenerFor(ReturnCallback callback) {
    return (code, text, exchange, routingKey, properties, body) ->
        callback.handle(new Return(code, text, exchange, routingKey, properties, body));
  }

  private static <T> @Nullable T argument(
      Class<T> type, List<Class<?>> types, @Nullable Object[] args) {
    int index = types.indexOf(type);
    return index < 0 ? null : type.cast(args[index]);
  }

  /** Two of these are equal if their listeners are, which is how one is found for removal. */
  private record ContextReturnListener(ReturnListener listener, Messages messages)
      implements ReturnListener {
    @Override
    public void handleReturn(
        int code,
        String text,
        String exchange,
        String routingKey,
        BasicProperties properties,
        byte[] body)
        throws IOException {
      try (Scope scope = messages.returned(properties).open()) {
        listener.handleReturn(code, text, exchange, routingKey, properties, body);
      }
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof ContextReturnListener ours && listener.equals(ours.listener);
    }

    @Override
    public int hashCode() {
      return listener.hashCode();
    }
  }
}
