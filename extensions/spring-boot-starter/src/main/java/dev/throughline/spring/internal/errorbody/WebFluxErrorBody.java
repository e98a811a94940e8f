package dev.throughline.spring.internal.errorbody;

import dev.throughline.internal.warnings.Warnings;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Gives Boot's error handler, or the user's subclass of it, a view of its {@code ErrorAttributes}
 * that has the id. WebFlux has no advice for bodies, and the handler has no setter.
 */
public final class WebFluxErrorBody implements BeanPostProcessor, RuntimeHintsRegistrar {
  private static final List<String> HANDLERS =
      List.of(
          "org.springframework.boot.autoconfigure.web.reactive.error.AbstractErrorWebExceptionHandler",
          "org.springframework.boot.webflux.autoconfigure.error.AbstractErrorWebExceptionHandler");
  private static final String FIELD = "errorAttributes";

  public WebFluxErrorBody() {}

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    for (Class<?> type = bean.getClass(); type != null; type = type.getSuperclass()) {
      if (HANDLERS.contains(type.getName())) {
        addId(bean, type);
      }
    }
    return bean;
  }

  private static void addId(Object handler, Class<?> type) {
    try {
      Field field = type.getDeclaredField(FIELD);
      field.setAccessible(true);
      Object attributes = field.get(handler);
      if (attributes != null) {
        field.set(handler, view(field.getType(), attributes));
      }
    } catch (ReflectiveOperationException | RuntimeException e) {
      Warnings.warn(
          "This Boot's error bodies will not have the id. Put Trace.currentId() in an"
              + " ErrorAttributes bean of your own",
          e);
    }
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
    for (String name : HANDLERS) {
      Field field =
          ClassUtils.isPresent(name, loader)
              ? ReflectionUtils.findField(ClassUtils.resolveClassName(name, loader), FIELD)
              : null;
      if (field != null) {
        hints.reflection().registerField(field);
        hints.proxies().registerJdkProxy(field.getType());
        for (Method method : field.getType().getMethods()) {
          hints.reflection().registerMethod(method, ExecutableMode.INVOKE);
        }
      }
    }
  }
}
