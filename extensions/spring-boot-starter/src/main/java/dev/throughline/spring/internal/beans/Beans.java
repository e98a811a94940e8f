package dev.throughline.spring.internal.beans;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.BeansException;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.NestedExceptionUtils;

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
      warnOnce(owner, field, "read", "its work may lack the request's id", missing);
      return false;
    }
    change.accept(value);
    return true;
  }

  /**
   * Replaces what is in a private field that has no setter, unless it is empty.
   *
   * @param loss what the user goes without if the field cannot be replaced
   * @return the new value; null if the field is empty or, after one warning, cannot be replaced
   */
  @CanIgnoreReturnValue
  public static <T> @Nullable T replaceSlot(
      Object bean, String field, Class<T> type, String loss, UnaryOperator<T> change) {
    if (!canReplace(bean, loss, List.of(field))) {
      return null;
    }
    Object owner = behindProxy(bean);
    try {
      T own = slot(owner, field, type);
      T replacement = own == null ? null : change.apply(own);
      new DirectFieldAccessor(owner).setPropertyValue(field, replacement);
      return replacement;
    } catch (BeansException | ClassCastException otherType) {
      warnOnce(owner, field, "replaced", loss, otherType);
      return null;
    }
  }

  /**
   * Whether all these fields are there and may be written, which a JVM can forbid for final ones.
   * Ask before changing any of several that belong together. It changes nothing, and warns once.
   */
  public static boolean canReplace(Object bean, String loss, List<String> fields) {
    Object owner = behindProxy(bean);
    DirectFieldAccessor accessor = new DirectFieldAccessor(owner);
    for (String field : fields) {
      try {
        accessor.setPropertyValue(field, accessor.getPropertyValue(field));
      } catch (RuntimeException missingOrRefused) {
        warnOnce(owner, field, "replaced", loss, missingOrRefused);
        return false;
      }
    }
    return true;
  }

  private static void warnOnce(
      Object owner, String field, String use, String loss, RuntimeException cause) {
    String name = owner.getClass().getName();
    if (WARNED.add(name + "." + field)) {
      log.warn(
          "The field {} of {} cannot be {}, so {}. {}",
          field,
          name,
          use,
          loss,
          NestedExceptionUtils.getRootCause(cause) instanceof IllegalAccessException
              ? "Let the JVM allow writes to final fields"
              : "Use a version of Spring Boot that Throughline supports");
    }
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
