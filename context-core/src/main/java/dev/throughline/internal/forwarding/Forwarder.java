package dev.throughline.internal.forwarding;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/**
 * Stands behind a proxy of a client's interface. Clients add and drop methods in most releases, and
 * a compiled wrapper would fit only the release that it was compiled against.
 */
public abstract class Forwarder implements InvocationHandler {
  private final Object target;

  /** Forwards to {@code target} whatever {@link #handle} does not answer itself. */
  protected Forwarder(Object target) {
    this.target = requireNonNull(target, "client");
  }

  /** Tells whether {@code object} is a proxy with a forwarder of that kind behind it. */
  public static boolean isBehind(Object object, Class<? extends Forwarder> kind) {
    return Proxy.isProxyClass(object.getClass())
        && kind.isInstance(Proxy.getInvocationHandler(object));
  }

  /** Calls a method as if directly: what it throws comes out as it is. */
  @CanIgnoreReturnValue
  public static @Nullable Object call(
      Object target, Method method, @Nullable Object @Nullable ... args) throws Throwable {
    try {
      return method.invoke(target, args);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }

  /** Returns a proxy of these interfaces, in the class loader of the first. */
  public final Object implementing(Class<?>... types) {
    return Proxy.newProxyInstance(types[0].getClassLoader(), types, this);
  }

  @Override
  public final @Nullable Object invoke(
      Object proxy, Method method, @Nullable Object @Nullable [] args) throws Throwable {
    if (args != null && method.getName().equals("equals")) {
      return proxy == args[0];
    }
    return handle(method, args == null ? new Object[0] : args);
  }

  /** Answers every call but {@code equals}. It may change {@code args}. */
  protected abstract @Nullable Object handle(Method method, @Nullable Object[] args)
      throws Throwable;

  /** Makes the call on the wrapped object. */
  @CanIgnoreReturnValue
  protected final @Nullable Object forward(Method method, @Nullable Object[] args)
      throws Throwable {
    return call(target, method, args);
  }
}
