package dev.throughline.spring.internal.beans;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.config.BeanPostProcessor;

/** What the parts need to add to beans of several Spring versions. */
public final class Beans {
  private static final Logger log = LoggerFactory.getLogger("dev.throughline");
  private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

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

  /**
   * Calls {@code change} with what the user has put in a private field. Spring has setters for
   * these, but few getters.
   *
   * @return false, after one warning, if this version of the bean's class has no such field
   */
  @CanIgnoreReturnValue
  public static <T> boolean withSlot(
      Object bean, String field, Class<T> type, Consumer<@Nullable T> change) {
    Object owner = behindProxy(bean);
    T value;
    try {
      value = slot(owner, field, type);
    } catch (RuntimeException missing) {
      String name = owner.getClass().getName();
      if (WARNED.add(name + "." + field)) {
        log.warn(
            "The work of {} may lack the request's id, because its field {} cannot be read. Use a"
                + " version of Spring Boot that Throughline supports",
            name,
            field);
      }
      return false;
    }
    change.accept(value);
    return true;
  }

  /**
   * Replaces what is in a private field that has no setter, unless it is empty.
   *
   * @return the new value; null if the field is empty or, after one warning, missing
   */
  @CanIgnoreReturnValue
  public static <T> @Nullable T replaceSlot(
      Object bean, String field, Class<T> type, UnaryOperator<T> change) {
    AtomicReference<@Nullable T> replaced = new AtomicReference<>();
    withSlot(
        bean,
        field,
        type,
        own -> {
          if (own != null) {
            replaced.set(change.apply(own));
            new DirectFieldAccessor(behindProxy(bean)).setPropertyValue(field, replaced.get());
          }
        });
    return replaced.get();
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

  /** What the user has put in a slot. Spring has setters for these, but few getters. */
  public static <T> @Nullable T slot(Object bean, String field, Class<T> type) {
    return type.cast(new DirectFieldAccessor(bean).getPropertyValue(field));
  }
}
