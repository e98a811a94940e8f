package dev.throughline.spring;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.config.BeanPostProcessor;

/** What the parts need to add to beans of several Spring versions. */
final class Beans {
  private Beans() {}

  /** Changes each bean of a type before it starts. */
  static <T> BeanPostProcessor each(Class<T> type, Consumer<T> change) {
    return new BeanPostProcessor() {
      @Override
      public Object postProcessBeforeInitialization(Object bean, String name) {
        if (type.isInstance(bean)) {
          change.accept(type.cast(bean));
        }
        return bean;
      }
    };
  }

  /**
   * Implements a one-method callback whose type, or whose parameter's type, has moved in Boot 4.
   */
  static <T> T callback(Class<T> type, InvocationHandler call) {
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

  /** What the user has put in a slot. Spring has setters for these, but few getters. */
  static <T> @Nullable T slot(Object bean, String field, Class<T> type) {
    return type.cast(new DirectFieldAccessor(bean).getPropertyValue(field));
  }
}
