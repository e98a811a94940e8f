package dev.throughline.kafka;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/**
 * Forwards a client's interface by reflection. Kafka adds and drops methods in most releases, and a
 * compiled wrapper would fit only the release that it was compiled against.
 */
abstract class ClientProxy implements InvocationHandler {
  private final Object client;

  ClientProxy(Object client) {
    this.client = requireNonNull(client, "client");
  }

  static boolean wraps(Object client) {
    return Proxy.isProxyClass(client.getClass())
        && Proxy.getInvocationHandler(client) instanceof ClientProxy;
  }

  final Object implementing(Class<?> type) {
    return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, this);
  }

  @Override
  public final @Nullable Object invoke(
      Object proxy, Method method, @Nullable Object @Nullable [] args) throws Throwable {
    if (args != null && method.getName().equals("equals")) {
      return proxy == args[0];
    }
    return handle(method, args == null ? new Object[0] : args);
  }

  abstract @Nullable Object handle(Method method, @Nullable Object[] args) throws Throwable;

  final @Nullable Object forward(Method method, @Nullable Object[] args) throws Throwable {
    try {
      return method.invoke(client, args);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }
}
