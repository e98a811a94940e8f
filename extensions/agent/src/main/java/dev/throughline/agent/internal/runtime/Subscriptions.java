package dev.throughline.agent.internal.runtime;

import java.lang.reflect.Array;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives reactive work the context of its subscription. A subscription that has none hides the
 * thread's, which is that of whoever emits.
 */
public final class Subscriptions {
  /** How far above a library's hook its method for periodic tasks can be. */
  private static final int MAX_FRAMES = 8;

  /** With all of these, a proxy serves each version of RxJava, and operators fuse as before. */
  private static final ClassValue<Class<?>[]> PROTOCOLS =
      new ClassValue<>() {
        @Override
        protected Class<?>[] computeValue(Class<?> type) {
          Set<Class<?>> found = new LinkedHashSet<>();
          addProtocols(type, found);
          return found.toArray(new Class<?>[0]);
        }
      };

  private Subscriptions() {}

  /** One of RxJava's observers subscribes, or one for each rail of a parallel flow. */
  public static @Nullable Object subscribes(@Nullable Object observer) {
    Object context = Contexts.capture();
    return observer instanceof Object[] rails ? each(rails, context) : scoped(observer, context);
  }

  /** The given array may be of the operator's own class, and so cannot hold a proxy. */
  private static Object each(Object[] rails, @Nullable Object context) {
    for (Class<?> type : PROTOCOLS.get(rails.getClass().getComponentType())) {
      if (type.getName().equals("org.reactivestreams.Subscriber")) {
        Object scoped = Array.newInstance(type, rails.length);
        for (int i = 0; i < rails.length; i++) {
          Array.set(scoped, i, scoped(rails[i], context));
        }
        return scoped;
      }
    }
    return rails;
  }

  /** A task goes to a scheduler of Reactor or RxJava. One that repeats runs in no request. */
  public static Runnable scheduled(Runnable task) {
    Object context = Contexts.capture();
    return new Task(task, context == null || repeats() ? null : context);
  }

  /** The libraries' hooks are not told. */
  private static boolean repeats() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .limit(MAX_FRAMES)
                    .anyMatch(at -> at.getMethodName().contains("Periodically")));
  }

  private static @Nullable Object scoped(@Nullable Object target, @Nullable Object context) {
    if (target == null) {
      return null;
    }
    Class<?> type = target.getClass();
    try {
      return Proxy.newProxyInstance(
          type.getClassLoader(), PROTOCOLS.get(type), new Signals(target, context));
    } catch (RuntimeException | LinkageError e) {
      Console.notCovered("a subscription in RxJava, whose ids can be wrong", e);
      return target;
    }
  }

  private static void addProtocols(@Nullable Class<?> type, Set<Class<?>> found) {
    if (type == null) {
      return;
    }
    String name = type.getName();
    if (type.isInterface()
        && (name.startsWith("io.reactivex.") || name.startsWith("org.reactivestreams."))
        && Modifier.isPublic(type.getModifiers())
        && type.getModule().isExported(type.getPackageName())) {
      found.add(type);
    }
    addProtocols(type.getSuperclass(), found);
    for (Class<?> each : type.getInterfaces()) {
      addProtocols(each, found);
    }
  }

  private record Task(Runnable task, @Nullable Object context) implements Runnable {
    @Override
    public void run() {
      Contexts.run(context, task);
    }

    @Override
    public String toString() {
      return task.toString();
    }
  }

  /** Passes each signal on, down to an observer or up to its source, in one context. */
  private record Signals(Object target, @Nullable Object context) implements InvocationHandler {
    @Override
    @SuppressWarnings("ReferenceEquality") // RxJava finds a disposable in its sets by identity.
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments)
        throws Throwable {
      if (method.getName().equals("equals")) {
        return proxy == arguments[0];
      }
      if (method.getName().equals("onSubscribe")) {
        arguments[0] = scoped(arguments[0], context);
      }
      Object scopes = Contexts.enter(context);
      try {
        return method.invoke(target, arguments);
      } catch (InvocationTargetException e) {
        throw e.getTargetException();
      } finally {
        Contexts.exit(scopes);
      }
    }
  }
}
