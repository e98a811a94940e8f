package dev.throughline.logging.internal.json;

import static java.lang.invoke.MethodType.methodType;

import ch.qos.logback.classic.spi.ILoggingEvent;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import net.logstash.logback.composite.JsonProvider;
import org.jspecify.annotations.Nullable;

/**
 * Adds fields to a JSON line without naming a class of Jackson. The encoder's version 8 hands a
 * provider the generator of Jackson 2, and version 9 that of Jackson 3, so no compiled class can
 * implement both.
 */
public final class JsonFields {
  private static final String WRITE_TO = "writeTo";
  private static final Class<?> GENERATOR =
      Stream.of(JsonProvider.class.getMethods())
          .filter(method -> method.getName().equals(WRITE_TO))
          .findFirst()
          .orElseThrow()
          .getParameterTypes()[0];
  private static final boolean JACKSON_2 = GENERATOR.getName().startsWith("com.fasterxml.");
  private static final MethodHandle NAME =
      writer(JACKSON_2 ? "writeFieldName" : "writeName", String.class);
  private static final MethodHandle TEXT = writer("writeString", String.class);
  private static final MethodHandle VALUE =
      writer(JACKSON_2 ? "writeObject" : "writePOJO", Object.class);

  private JsonFields() {}

  /** Returns a provider that does all that {@code first} does, and then writes these fields. */
  @SuppressWarnings("unchecked") // The proxy implements the interface of "first".
  public static JsonProvider<ILoggingEvent> after(
      JsonProvider<ILoggingEvent> first,
      Function<ILoggingEvent, Map<String, @Nullable Object>> fields) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (method.getName().equals("equals")) {
            return arguments[0] == proxy;
          }
          Object result;
          try {
            result = method.invoke(first, arguments);
          } catch (InvocationTargetException e) {
            throw e.getTargetException();
          }
          if (method.getName().equals(WRITE_TO)) {
            write(arguments[0], fields.apply((ILoggingEvent) arguments[1]));
          }
          return result;
        };
    return (JsonProvider<ILoggingEvent>)
        Proxy.newProxyInstance(
            JsonProvider.class.getClassLoader(), new Class<?>[] {JsonProvider.class}, handler);
  }

  private static void write(Object generator, Map<String, @Nullable Object> fields)
      throws Throwable {
    for (Map.Entry<String, @Nullable Object> field : fields.entrySet()) {
      NAME.invokeExact(generator, field.getKey());
      if (field.getValue() instanceof String text) {
        TEXT.invokeExact(generator, text);
      } else {
        VALUE.invokeExact(generator, field.getValue());
      }
    }
  }

  private static MethodHandle writer(String name, Class<?> parameter) {
    try {
      return MethodHandles.publicLookup()
          .unreflect(GENERATOR.getMethod(name, parameter))
          .asType(methodType(void.class, Object.class, parameter));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "Throughline's JsonLineEncoder needs logstash-logback-encoder 9 or earlier.", e);
    }
  }
}
