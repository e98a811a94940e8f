package dev.throughline.spring.internal.beans;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.function.Consumer;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;

/** What the parts need to add to beans of several Spring versions. */
public final class Beans {
  private Beans() {}

  /** Changes each bean of a type before it starts, and leaves mocks alone. */
  public static <T> BeanPostProcessor each(Class<T> type, Consumer<T> change) {
    return new BeanPostProcessor() {
      @Override
      public Object postProcessBeforeInitialization(Object bean, String name) {
        if (type.isInstance(bean) && !isMock(bean)) {
          change.accept(type.cast(bean));
        }
        return bean;
      }
    };
  }

  /** Whether this is a test's mock, on which nothing should be called. */
  public static boolean isMock(Object bean) {
    return Mocks.isMock(bean);
  }

  /** The object that has the state: a proxy's own fields are empty. */
  public static Object behindProxy(Object bean) {
    return Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(bean), bean);
  }

  /**
   * Implements a one-method callback whose type, or whose parameter's type, has moved in Boot 4.
   */
  public static <T> T callback(Class<T> type, InvocationHandler call) {
    Object identity = new Object();
    InvocationHandler handler =
        (proxy, method, args) -> {
          if (method.getDeclaringClass() != Object.class) {
            return call.invoke(proxy, method, args);
          }
          return method.getName().equals("equals")
              ? proxy == args[0]
              : method.invoke(identity, args);
        };
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
