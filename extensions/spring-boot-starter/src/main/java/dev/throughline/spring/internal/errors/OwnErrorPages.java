package dev.throughline.spring.internal.errors;

import dev.throughline.errors.CodedException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.web.server.ConfigurableWebServerFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The failures that an application answers for itself, after the servlet has given up. Boot 3 and 4
 * keep the types concerned in different packages, so they are found by name.
 */
final class OwnErrorPages {
  private static final int MAX_CAUSES = 16;
  private static final List<String> CONTROLLERS =
      List.of(
          "org.springframework.boot.webmvc.error.ErrorController",
          "org.springframework.boot.web.servlet.error.ErrorController");

  private final boolean all;
  private final List<Object> statuses = new ArrayList<>();
  private final List<Class<?>> exceptions = new ArrayList<>();

  /** Reads what a started application has. */
  OwnErrorPages(ListableBeanFactory beans) {
    all = CONTROLLERS.stream().anyMatch(name -> hasOwn(beans, name));
    for (Object server : beans.getBeansOfType(ConfigurableWebServerFactory.class).values()) {
      if (read(server, "getErrorPages") instanceof Collection<?> pages) {
        pages.forEach(this::add);
      }
    }
  }

  /** Whether there is a bean of this type that is not Boot's. */
  private static boolean hasOwn(ListableBeanFactory beans, String typeName) {
    ClassLoader loader = OwnErrorPages.class.getClassLoader();
    return ClassUtils.isPresent(typeName, loader)
        && Stream.of(beans.getBeanNamesForType(ClassUtils.resolveClassName(typeName, loader)))
            .map(beans::getType)
            .anyMatch(
                type -> type == null || !type.getName().startsWith("org.springframework.boot."));
  }

  /** Whether the application has given this failure a code, and so asks for our reply. */
  static boolean isCoded(Throwable failure) {
    return causesOf(failure).anyMatch(CodedException.class::isInstance);
  }

  boolean answers(int status) {
    return all || statuses.contains(status);
  }

  boolean answers(Throwable failure) {
    return causesOf(failure)
            .anyMatch(cause -> exceptions.stream().anyMatch(type -> type.isInstance(cause)))
        || (answers(500) && !isCoded(failure));
  }

  private void add(Object page) {
    if (read(page, "getException") instanceof Class<?> type) {
      exceptions.add(type);
    } else if (read(page, "getStatusCode") instanceof Integer status) {
      statuses.add(status);
    }
  }

  private static Stream<Throwable> causesOf(Throwable failure) {
    return Stream.iterate(failure, cause -> cause != null, Throwable::getCause).limit(MAX_CAUSES);
  }

  private static @Nullable Object read(Object bean, String getter) {
    Method method = ClassUtils.getMethodIfAvailable(bean.getClass(), getter);
    return method == null
        ? null
        : ReflectionUtils.invokeMethod(
            ClassUtils.getInterfaceMethodIfPossible(method, bean.getClass()), bean);
  }
}
