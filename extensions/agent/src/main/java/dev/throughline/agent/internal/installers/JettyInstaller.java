package dev.throughline.agent.internal.installers;

import dev.throughline.http.TraceServletFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.lang.reflect.Method;
import java.util.EnumSet;
import java.util.Objects;

/**
 * Puts the filter before all others of a web application. Each edition of Jetty has the same
 * classes in a package of its own, and hides them from the application, so they are called by name.
 */
final class JettyInstaller {
  private static final String NAME = "throughline";

  private JettyInstaller() {}

  static void handler(Object handler) throws ReflectiveOperationException {
    Method getFilters = handler.getClass().getMethod("getFilters");
    Class<?> holderType = getFilters.getReturnType().getComponentType();
    Class<?> mappingType =
        handler.getClass().getMethod("getFilterMappings").getReturnType().getComponentType();
    for (Object other :
        Objects.requireNonNullElse((Object[]) getFilters.invoke(handler), new Object[0])) {
      if (TraceServletFilter.class
          .getName()
          .equals(holderType.getMethod("getClassName").invoke(other))) {
        return;
      }
    }

    Object holder = holderType.getConstructor(Filter.class).newInstance(new TraceServletFilter());
    call(holder, "setName", String.class, NAME);
    call(holder, "setAsyncSupported", boolean.class, true);
    Object mapping = mappingType.getConstructor().newInstance();
    call(mapping, "setFilterName", String.class, NAME);
    call(mapping, "setPathSpec", String.class, "/*");
    call(mapping, "setDispatcherTypes", EnumSet.class, EnumSet.allOf(DispatcherType.class));
    call(handler, "addFilter", holderType, holder);
    call(handler, "prependFilterMapping", mappingType, mapping);
  }

  private static void call(Object target, String method, Class<?> type, Object value)
      throws ReflectiveOperationException {
    target.getClass().getMethod(method, type).invoke(target, value);
  }
}
