package dev.throughline.internal.jmx;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.management.ManagementFactory;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Map;
import java.util.function.Supplier;
import javax.management.DynamicMBean;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MBeanServerFactory;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/**
 * An MBean that is registered for as long as this object is reachable. What the server and the
 * cleaner hold is made of method handles, because a lambda or class of ours would pin our loader.
 */
final class WeakRegistration implements InvocationHandler {
  private static final String NAME = "dev.throughline:type=Diagnostics";
  private static final long HEAD_START_MILLIS = 1000;

  private final DynamicMBean bean;
  private final Cleaner.Cleanable removal;

  WeakRegistration(MBeanServer server, Supplier<Map<String, Long>> counts)
      throws JMException, ReflectiveOperationException {
    bean = new CountsBean(counts);
    Cleaner cleaner = Cleaner.create();
    ObjectName name = register(server, standInFor(this));
    removal = cleaner.register(this, removalOf(server, name));
  }

  /**
   * Making the first server initializes java.util.logging, so the application gets a head start in
   * which to choose its log manager. A program that ends by then pays nothing.
   */
  static MBeanServer awaitServer() throws InterruptedException {
    if (MBeanServerFactory.findMBeanServer(null).isEmpty()) {
      Thread.sleep(HEAD_START_MILLIS);
    }
    return ManagementFactory.getPlatformMBeanServer();
  }

  void end() {
    try {
      removal.clean();
    } catch (UndeclaredThrowableException expected) {
      // Somebody else has unregistered it.
    }
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
      throws Throwable {
    try {
      return method.invoke(bean, arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }

  private static ObjectName register(MBeanServer server, Object standIn) throws JMException {
    for (int copy = 1; ; copy++) {
      ObjectName name = new ObjectName(copy == 1 ? NAME : NAME + ",copy=" + copy);
      try {
        return server.registerMBean(standIn, name).getObjectName();
      } catch (InstanceAlreadyExistsException expected) {
        // Another copy of the core has that name.
      }
    }
  }

  /** A proxy whose handler is {@code (p, m, a) -> weak.get().invoke(p, m, a)}. */
  private static Object standInFor(InvocationHandler target) throws ReflectiveOperationException {
    MethodHandle get =
        handle(Reference.class, "get")
            .bindTo(new WeakReference<>(target))
            .asType(methodType(InvocationHandler.class));
    MethodHandle invoke =
        handle(InvocationHandler.class, "invoke", Object.class, Method.class, Object[].class);
    return Proxy.newProxyInstance(
        DynamicMBean.class.getClassLoader(),
        new Class<?>[] {DynamicMBean.class},
        MethodHandleProxies.asInterfaceInstance(
            InvocationHandler.class, MethodHandles.collectArguments(invoke, 0, get)));
  }

  /** As {@code () -> server.unregisterMBean(name)}. */
  private static Runnable removalOf(MBeanServer server, ObjectName name)
      throws ReflectiveOperationException {
    return MethodHandleProxies.asInterfaceInstance(
        Runnable.class,
        handle(MBeanServer.class, "unregisterMBean", ObjectName.class).bindTo(server).bindTo(name));
  }

  private static MethodHandle handle(Class<?> type, String method, Class<?>... parameters)
      throws ReflectiveOperationException {
    return MethodHandles.publicLookup().unreflect(type.getMethod(method, parameters));
  }
}
