package dev.throughline.spring.internal.errorbody;

import dev.throughline.internal.foreign.Name;
import dev.throughline.spring.internal.foreign.NameHints;
import dev.throughline.spring.internal.foreign.StarterNames;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.server.WebExceptionHandler;

/**
 * Gives Boot's error handler, or the user's subclass of it, a view of its {@code ErrorAttributes}
 * that has the id. WebFlux has no advice for bodies, and the handler has no setter.
 */
public final class WebFluxErrorBody implements BeanPostProcessor, RuntimeHintsRegistrar {
  public WebFluxErrorBody() {}

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if (bean instanceof WebExceptionHandler
        && extendsBoots(bean)
        && StarterNames.ERROR_BODIES.works()) {
      try {
        if (StarterNames.ERROR_HANDLER.type().isInstance(bean)) {
          Object attributes = StarterNames.ERROR_ATTRIBUTES.get(bean);
          if (attributes != null) {
            StarterNames.ERROR_ATTRIBUTES.set(bean, view(attributesType(), attributes));
          }
        }
      } catch (Name.Missing warned) {
        // The handler stays as it is.
      }
    }
    return bean;
  }

  private static boolean extendsBoots(Object bean) {
    return Stream.<Class<?>>iterate(bean.getClass(), Objects::nonNull, Class::getSuperclass)
        .anyMatch(type -> type.getName().startsWith("org.springframework.boot."));
  }

  private static Class<?> attributesType() throws Name.Missing {
    return ((Field) StarterNames.ERROR_ATTRIBUTES.require()).getType();
  }

  private static Object view(Class<?> type, Object attributes) {
    return Proxy.newProxyInstance(
        type.getClassLoader(),
        new Class<?>[] {type},
        (proxy, method, args) -> {
          Object result = ReflectionUtils.invokeMethod(method, attributes, args);
          return method.getName().equals("getErrorAttributes") ? ErrorBody.withId(result) : result;
        });
  }

  @Override
  public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
    NameHints.add(hints, StarterNames.ERROR_BODIES);
    try {
      if (StarterNames.ERROR_BODIES.isLibraryThere()) {
        hints.proxies().registerJdkProxy(attributesType());
        for (Method method : attributesType().getMethods()) {
          hints.reflection().registerMethod(method, ExecutableMode.INVOKE);
        }
      }
    } catch (Name.Missing warned) {
      // No view will be made.
    }
  }
}
