package dev.throughline.http.internal.websocket;

import dev.throughline.Hop;
import dev.throughline.TraceContext;
import dev.throughline.internal.forwarding.Forwarder;
import jakarta.websocket.MessageHandler;
import jakarta.websocket.Session;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A session whose message handlers each run in their message's context. */
final class ContextSession extends Forwarder {
  private static final String KEY = ContextSession.class.getName();

  private final Session session;
  private final SocketConnection connection;
  private final Session proxy;

  /** The application's handlers, each with the one that the container has in its place. */
  private final Map<MessageHandler, MessageHandler> handlers = new ConcurrentHashMap<>();

  private ContextSession(Session session) {
    super(session);
    this.session = session;
    connection = SocketConnection.of(session);
    proxy = (Session) implementing(Session.class);
  }

  static ContextSession open(Session session) {
    ContextSession ours = new ContextSession(session);
    session.getUserProperties().put(KEY, ours.proxy);
    return ours;
  }

  Session proxy() {
    return proxy;
  }

  TraceContext context() {
    return connection.context();
  }

  @Override
  protected @Nullable Object handle(Method method, @Nullable Object[] args) throws Throwable {
    return switch (method.getName()) {
      case "getMessageHandlers" -> Set.copyOf(handlers.keySet());
      case "getOpenSessions" ->
          session.getOpenSessions().stream()
              .map(ContextSession::asSeen)
              .collect(Collectors.toSet());
      case "removeMessageHandler" ->
          Forwarder.call(
              session,
              method,
              args[0] instanceof MessageHandler handler
                  ? Objects.requireNonNullElse(handlers.remove(handler), handler)
                  : args[0]);
      case "addMessageHandler" -> add(args) ? null : forward(method, args);
      default -> forward(method, args);
    };
  }

  private boolean add(@Nullable Object[] args) {
    if (!(args[args.length - 1] instanceof MessageHandler handler)) {
      return false;
    }
    Class<?> type = args[0] instanceof Class<?> named ? named : messageType(handler.getClass());
    return add(handler, type);
  }

  /** False if the handler's type is a mystery; it then goes to the container as it is. */
  @SuppressWarnings("unchecked") // The handler takes messages of this type.
  private <T> boolean add(MessageHandler handler, @Nullable Class<T> type) {
    if (type != null && handler instanceof MessageHandler.Whole) {
      MessageHandler.Whole<T> whole =
          message ->
              connection
                  .newMessage()
                  .run(() -> ((MessageHandler.Whole<T>) handler).onMessage(message));
      session.addMessageHandler(type, whole);
      handlers.put(handler, whole);
    } else if (type != null && handler instanceof MessageHandler.Partial) {
      MessageHandler.Partial<T> parts =
          new Parts<>((MessageHandler.Partial<T>) handler, connection);
      session.addMessageHandler(type, parts);
      handlers.put(handler, parts);
    } else {
      return false;
    }
    return true;
  }

  private static @Nullable Class<?> messageType(@Nullable Class<?> handler) {
    if (handler == null) {
      return null;
    }
    for (Type implemented : handler.getGenericInterfaces()) {
      if (implemented instanceof ParameterizedType generic
          && (generic.getRawType() == MessageHandler.Whole.class
              || generic.getRawType() == MessageHandler.Partial.class)
          && generic.getActualTypeArguments()[0] instanceof Class<?> type) {
        return type;
      }
    }
    return messageType(handler.getSuperclass());
  }

  /** Broadcasts compare sessions with their own, so each must be the one that its endpoint has. */
  private static Session asSeen(Session other) {
    try {
      return other.getUserProperties().get(KEY) instanceof Session seen ? seen : other;
    } catch (IllegalStateException closedMeanwhile) {
      return other;
    }
  }

  /** All parts of one message share its id. A container delivers them one at a time. */
  private static final class Parts<T> implements MessageHandler.Partial<T> {
    private final MessageHandler.Partial<T> handler;
    private final SocketConnection connection;
    private volatile @Nullable Hop underWay;

    Parts(MessageHandler.Partial<T> handler, SocketConnection connection) {
      this.handler = handler;
      this.connection = connection;
    }

    @Override
    public void onMessage(T part, boolean last) {
      Hop hop = Objects.requireNonNullElseGet(underWay, connection::newMessage);
      underWay = last ? null : hop;
      if (last) {
        hop.run(() -> handler.onMessage(part, true));
      } else {
        hop.start();
        hop.context().run(() -> handler.onMessage(part, false));
      }
    }
  }
}
