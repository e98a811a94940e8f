package dev.throughline.jms.internal;

import static java.util.Objects.requireNonNull;

import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.forwarding.Forwarder;
import dev.throughline.jms.internal.PropertyCarrier.View;
import jakarta.jms.BytesMessage;
import jakarta.jms.CompletionListener;
import jakarta.jms.Connection;
import jakarta.jms.Destination;
import jakarta.jms.JMSConsumer;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.JMSProducer;
import jakarta.jms.MapMessage;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageListener;
import jakarta.jms.MessageProducer;
import jakarta.jms.Session;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Stands before a factory, and before everything made from it that can send or listen. */
public final class Wrapper extends Forwarder {
  /** Wrappers may stand on both sides of a pool. The first to see a message stamps it. */
  private static final ThreadLocal<@Nullable Message> SENDING = new ThreadLocal<>();

  private final Object target;
  private final Messages messages;
  private final @Nullable Object maker;
  private @Nullable Object proxy;

  private Wrapper(Object target, Messages messages, @Nullable Object maker) {
    super(target);
    this.target = target;
    this.messages = messages;
    this.maker = maker;
  }

  /** Returns a proxy with all the public interfaces of {@code target}, unless it is one of ours. */
  public static Object around(Object target, Messages messages) {
    return around(target, messages, null);
  }

  private static Object around(Object target, Messages messages, @Nullable Object maker) {
    if (isBehind(target, Wrapper.class)) {
      return target;
    }
    Set<Class<?>> types = new LinkedHashSet<>();
    addInterfaces(target.getClass(), types);
    Wrapper wrapper = new Wrapper(target, messages, maker);
    wrapper.proxy =
        Proxy.newProxyInstance(
            target.getClass().getClassLoader(), types.toArray(Class<?>[]::new), wrapper);
    return wrapper.proxy;
  }

  private static void addInterfaces(Class<?> type, Set<Class<?>> found) {
    if (type.isInterface()
        && Modifier.isPublic(type.getModifiers())
        && !type.isSealed()
        && type.getModule().isExported(type.getPackageName())) {
      found.add(type);
      return;
    }
    for (Class<?> each : type.getInterfaces()) {
      addInterfaces(each, found);
    }
    if (type.getSuperclass() != null) {
      addInterfaces(type.getSuperclass(), found);
    }
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  protected @Nullable Object handle(Method method, @Nullable Object[] args) throws Throwable {
    String name = method.getName();
    if (name.equals("setMessageListener") && args[0] instanceof MessageListener own) {
      args[0] = new Listener(own, messages);
    }
    Object result =
        name.equals("send") || name.equals("publish") ? send(method, args) : forward(method, args);
    if (result == null || !method.getReturnType().isInterface()) {
      return result;
    }
    if (result == target) {
      return proxy;
    }
    if (result instanceof Listener listener) {
      return listener.own();
    }
    // Another library's getter, such as a pool's for the provider's session, is a way out.
    boolean isMade =
        name.startsWith("create")
            || method.getDeclaringClass().getPackageName().equals("jakarta.jms");
    return isMade && sendsOrListens(result) ? around(result, messages, target) : result;
  }

  private static boolean sendsOrListens(Object made) {
    return made instanceof Connection
        || made instanceof Session
        || made instanceof MessageProducer
        || made instanceof MessageConsumer
        || made instanceof JMSContext
        || made instanceof JMSProducer
        || made instanceof JMSConsumer;
  }

  private @Nullable Object send(Method method, @Nullable Object[] args) throws Throwable {
    if (target instanceof JMSProducer producer && args.length == 2) {
      Message message = messageOf(method.getParameterTypes()[1], args[1]);
      if (message != null && args[0] instanceof Destination to) {
        return send(producer, to, message);
      }
    } else if (target instanceof MessageProducer producer && args.length > 0) {
      int last = args.length - 1;
      if (args[last] instanceof CompletionListener own) {
        args[last] = new Completion(own, Trace.current());
      }
      if (args[0] instanceof Message message) {
        return stamped(
            new View(message, null), producer.getDestination(), () -> forward(method, args));
      }
      if (last > 0 && args[0] instanceof Destination to && args[1] instanceof Message message) {
        return stamped(new View(message, null), to, () -> forward(method, args));
      }
    }
    return forward(method, args);
  }

  private @Nullable Object send(JMSProducer producer, Destination to, Message message)
      throws Throwable {
    View view = new View(message, producer);
    CompletionListener own = asyncOf(producer);
    try {
      if (own != null) {
        producer.setAsync(new Completion(own, Trace.current()));
      }
      return stamped(view, to, () -> producer.send(to, message));
    } finally {
      view.producersOwn.forEach(producer::setProperty);
      if (own != null) {
        producer.setAsync(own);
      }
    }
  }

  private static @Nullable CompletionListener asyncOf(JMSProducer producer) {
    try {
      return producer.getAsync();
    } catch (UnsupportedOperationException e) {
      return null; // ActiveMQ Classic 6.1 has no asynchronous sends.
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private @Nullable Object stamped(View view, @Nullable Destination to, Send send)
      throws Throwable {
    Message outer = SENDING.get();
    if (outer != view.message) {
      messages.stamp(view, to);
    }
    SENDING.set(view.message);
    try {
      return send.run();
    } finally {
      SENDING.set(outer);
    }
  }

  /**
   * Makes the message that a producer would make of a bare body, because an id put on the producer
   * could not be taken off again. Null leaves it to the provider to refuse the send.
   */
  private @Nullable Message messageOf(Class<?> type, @Nullable Object body) {
    if (type == Message.class) {
      return (Message) body;
    }
    JMSContext context = (JMSContext) requireNonNull(maker);
    try {
      if (type == String.class) {
        return context.createTextMessage((String) body);
      }
      if (type == byte[].class) {
        BytesMessage message = context.createBytesMessage();
        if (body != null) {
          message.writeBytes((byte[]) body);
        }
        return message;
      }
      if (type == Map.class) {
        MapMessage message = context.createMapMessage();
        for (Map.Entry<?, ?> entry : (body == null ? Map.of() : (Map<?, ?>) body).entrySet()) {
          message.setObject((String) entry.getKey(), entry.getValue());
        }
        return message;
      }
      return context.createObjectMessage((Serializable) body);
    } catch (JMSException e) {
      return null;
    }
  }

  private interface Send {
    @Nullable Object run() throws Throwable;
  }

  private record Listener(MessageListener own, Messages messages) implements MessageListener {
    @Override
    public void onMessage(Message message) {
      messages.handle(
          message,
          () -> {
            own.onMessage(message);
            return true;
          });
    }
  }

  private record Completion(CompletionListener own, TraceContext sender)
      implements CompletionListener {
    @Override
    public void onCompletion(Message message) {
      sender.run(() -> own.onCompletion(message));
    }

    @Override
    public void onException(Message message, Exception exception) {
      sender.run(() -> own.onException(message, exception));
    }
  }
}
