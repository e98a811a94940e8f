package dev.throughline.http.internal.headers;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Calls a method as if directly: what it throws comes out as it is. */
public final class Reflection {
  private Reflection() {}

  @CanIgnoreReturnValue
  public static @Nullable Object forward(
      Object target, Method method, @Nullable Object @Nullable ... args) throws Throwable {
    try {
      return method.invoke(target, args);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }
}
