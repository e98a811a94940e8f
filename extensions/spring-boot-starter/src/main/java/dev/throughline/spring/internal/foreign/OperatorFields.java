package dev.throughline.spring.internal.foreign;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Objects;
import java.util.stream.Stream;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Finds the fields by which one of Reactor's operators reaches the publishers that feed it. */
public final class OperatorFields {
  private OperatorFields() {}

  /** Whether this is an operator's way past its source, straight to the source's own logic. */
  public static boolean isShortcut(Field field) {
    return field.getName().equals("optimizableOperator");
  }

  static Field[] of(String operator, boolean withShortcut) throws ReflectiveOperationException {
    Field[] fields =
        Stream.of(load(operator).getDeclaredFields())
            .filter(field -> !Modifier.isStatic(field.getModifiers()))
            .filter(field -> isInput(field) || isShortcut(field))
            .toArray(Field[]::new);
    if (Stream.of(fields)
        .noneMatch(withShortcut ? OperatorFields::isShortcut : OperatorFields::isInput)) {
      throw new NoSuchFieldException("the inputs of " + operator);
    }
    Field.setAccessible(fields, true);
    return fields;
  }

  static Class<?> load(String name) throws ClassNotFoundException {
    return Class.forName(name, false, Flux.class.getClassLoader());
  }

  private static boolean isInput(Field field) {
    Class<?> type = Objects.requireNonNullElse(field.getType().getComponentType(), field.getType());
    return Publisher.class.isAssignableFrom(type)
        && (type.isAssignableFrom(Mono.class) || type.isAssignableFrom(Flux.class));
  }
}
